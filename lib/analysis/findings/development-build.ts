import { describeSizes, largestFirst, totalOf } from "../../report/sizes";
import { groupBy } from "../../util/collections";
import { defineFinder } from "./context";

const DEVELOPMENT_FILE =
  /([.-](development|dev)(\.(esm|cjs|umd))?\.[cm]?js|\/(vue|vue\.runtime)\.(global|esm-browser)\.js)$/;
// A production build can keep the empty shell of a development file.
const SMALLEST = 2000;

export const developmentBuild = defineFinder(["development-build"], ({ files }) => {
  const modules = files.flatMap((file) =>
    file.modules.filter(({ package: name, path, bytes }) => name && bytes >= SMALLEST && DEVELOPMENT_FILE.test(path)),
  );
  return [...groupBy(modules, (module) => module.package ?? "")].map(([name, group]) => ({
    code: "development-build",
    severity: "warning",
    package: name,
    module: group.sort(largestFirst)[0].path,
    cost: totalOf(group),
    message: `${name} ships its development build (${group[0].path}), which takes ${describeSizes(totalOf(group))} and runs slower. Build with NODE_ENV set to production.`,
  }));
});
