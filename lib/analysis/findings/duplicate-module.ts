import { describeSizes, largestFirst, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { isBundlerCode } from "../../toolchains/locate-source";
import { groupBy, unique } from "../../util/collections";
import { listOf, plural } from "../../util/wording";
import { defineFinder } from "./context";
import { severityOfCost } from "./severity";

/** One finding for each package, and one for the project's own modules that the same files share. */
export const duplicateModule = defineFinder(["duplicate-module"], ({ files, workers }) => {
  // The scales of an image have one module, and a worker needs a copy of its own. Neither is a duplicate.
  const code = files.filter(({ kind, path }) => kind !== "asset" && !workers.has(path));
  const placed = code.flatMap((file) =>
    file.modules.filter(({ path }) => !isBundlerCode(path)).map((module) => ({ ...module, file })),
  );
  // A component's script and its styles have one source, and are no duplicates.
  const repeated = [
    ...groupBy(placed, ({ file, packageRoot, path }) => `${file.kind}\n${packageRoot}\n${path}`).values(),
  ]
    .filter((copies) => copies.length > 1)
    .map((copies) => ({
      module: copies.sort(largestFirst)[0],
      files: copies.map(({ file }) => file.path).sort(),
      waste: totalOf(copies.slice(1)),
    }));

  return [...groupBy(repeated, (each) => each.module.package ?? `\n${each.files.join("\n")}`).values()].map(
    (group): Finding<"duplicate-module"> => {
      const { module } = group.sort((a, b) => largestFirst(a.waste, b.waste))[0];
      const cost = totalOf(group.map((each) => each.waste));
      const holders = unique(group.flatMap((each) => each.files));
      const subject =
        group.length === 1
          ? `${module.path} is`
          : module.package
            ? `${plural(group.length, "module")} of ${module.package} are`
            : `${listOf(
                group.map((each) => each.module.path),
                2,
              )} are`;
      return {
        code: "duplicate-module",
        severity: severityOfCost(cost),
        ...(module.package && { package: module.package }),
        module: module.path,
        cost,
        message: `${subject} bundled into more than one file (${listOf(holders)}). The repeats take ${describeSizes(cost)}. If one visit loads several of these files, let the bundler split the shared code into a chunk of its own.`,
      };
    },
  );
});
