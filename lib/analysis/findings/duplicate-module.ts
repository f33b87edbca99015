import { describeChunk } from "../../report/chunk-name";
import { describeSizes, largestFirst, totalOf } from "../../report/sizes";
import type { Finding, ReportModule } from "../../report/types";
import { isBundlerCode } from "../../toolchains/bundler-habits";
import { groupBy, unique } from "../../util/collections";
import { compareText } from "../../util/paths";
import { listOf, plural } from "../../util/wording";
import { defineFinder } from "./context";
import { severityOfCost } from "./severity";

/** One finding for each package, and one for the project's own modules that the same files share. */
export const duplicateModule = defineFinder(["duplicate-module"], ({ files, workers }) => {
  // The scales of an image have one module, and a worker needs a copy of its own. Neither is a duplicate.
  const code = files.filter(({ kind, path }) => kind !== "asset" && !workers.has(path));
  if (code.length < 2) return [];
  const placed = code.flatMap((file) => file.modules.map((module) => ({ module, file })));
  const repeated = [...groupBy(placed, ({ module }) => module.path)]
    .filter(([path, namesakes]) => namesakes.length > 1 && !isBundlerCode(path))
    // A component's script and its styles have one source, and are no duplicates.
    .flatMap(([, namesakes]) => [...groupBy(namesakes, ({ file, module }) => file.kind + module.packageRoot).values()])
    .filter((copies) => copies.length > 1)
    .map((copies) => {
      const [module, ...repeats] = copies.map((copy) => copy.module).sort(largestFirst);
      const holders = copies.map(({ file }) => file).sort((a, b) => compareText(a.path, b.path));
      return { module, files: holders, waste: totalOf(repeats) };
    });

  return [
    ...groupBy(
      repeated,
      (each) => each.module.package ?? `\n${each.files.map(({ path }) => path).join("\n")}`,
    ).values(),
  ].map((group): Finding<"duplicate-module"> => {
    const { module } = group.sort((a, b) => largestFirst(a.waste, b.waste))[0];
    const cost = totalOf(group.map((each) => each.waste));
    const holders = unique(group.flatMap((each) => each.files)).map(describeChunk);
    const subject = subjectOf(group.map((each) => each.module));
    return {
      code: "duplicate-module",
      severity: severityOfCost(cost),
      ...(module.package && { package: module.package }),
      module: module.path,
      cost,
      message: `${subject} bundled into more than one file: ${listOf(holders)}. The repeats take ${describeSizes(cost)}. If one visit loads several of these files, let the bundler split the shared code into a chunk of its own.`,
    };
  });
});

/** The modules are all of one package, or all the project's own. */
function subjectOf(modules: readonly ReportModule[]): string {
  const paths = modules.map(({ path }) => path);
  if (paths.length === 1) return `${paths[0]} is`;
  const name = modules[0].package;
  return name ? `${plural(paths.length, "module")} of ${name} are` : `${listOf(paths, 2)} are`;
}
