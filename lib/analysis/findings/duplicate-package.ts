import { describeSizes, totalOf } from "../../report/sizes";
import { groupBy } from "../../util/collections";
import { listOf } from "../../util/wording";
import { repeatsAmongCopies } from "../repeats";
import { defineFinder } from "./context";
import { severityOfCost } from "./severity";

export const duplicatePackage = defineFinder(["duplicate-package"], ({ files, packages }) => {
  const modulesOf = groupBy(
    files.flatMap((file) => file.modules),
    (module) => module.package,
  );
  return packages
    .filter(({ copies }) => copies.length > 1)
    .map(({ name, copies }) => {
      const cost = totalOf(repeatsAmongCopies([{ modules: modulesOf.get(name) ?? [] }], name));
      const versions = new Set(copies.map((copy) => copy.version));
      const areVersionsTelling = !versions.has(null) && versions.size === copies.length;
      const places = copies.map((copy) => (areVersionsTelling ? `${copy.version}` : copy.root));
      const gain = cost.bytes
        ? `One copy of the files that they have in common would save ${describeSizes(cost)}.`
        : `The copies ship no file in common, so one copy saves only what their versions do alike under other names. All but the largest take ${describeSizes(totalOf(copies.slice(1)))}.`;
      return {
        code: "duplicate-package",
        severity: severityOfCost(cost),
        package: name,
        cost,
        isSaving: true,
        message: `${name} ships ${copies.length} times (${listOf(places)}). ${gain} Align the version ranges that ask for it, then dedupe, or pin one version with an override.`,
      };
    });
});
