import { describeSizes, totalOf } from "../../report/sizes";
import { listOf } from "../../util/wording";
import { defineFinder } from "./context";

export const duplicatePackage = defineFinder(["duplicate-package"], ({ packages }) =>
  packages
    .filter(({ copies }) => copies.length > 1)
    .map(({ name, copies }) => {
      const cost = totalOf(copies.slice(1));
      const versions = new Set(copies.map((copy) => copy.version));
      const areVersionsTelling = !versions.has(null) && versions.size === copies.length;
      const places = copies.map((copy) => (areVersionsTelling ? `${copy.version}` : copy.root));
      return {
        code: "duplicate-package",
        severity: "warning",
        package: name,
        cost,
        message: `${name} ships ${copies.length} times (${listOf(places)}). Keeping only the largest copy would save ${describeSizes(cost)}. Align the version ranges that ask for it, then dedupe, or pin one version with an override.`,
      };
    }),
);
