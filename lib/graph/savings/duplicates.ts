import { repeatsAmongCopies } from "../../analysis/repeats";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** Files that ship from more than one copy of a package. */
export function duplicatePackages(context: SavingsContext): Candidate[] {
  const { report, draft } = context;
  return report.packages
    .filter(({ copies }) => copies.length > 1)
    .map(({ name, copies }): Candidate => {
      const repeats = repeatsAmongCopies(report.files, name);
      // Copies whose paths are alike are one module here, and cannot be told apart.
      const distinct = repeats.filter(({ path, packageRoot = "" }) => path.startsWith(packageRoot));
      const modules = new Set(distinct.map(({ path }) => draft.moduleAt(path)));
      return {
        kind: "duplicate",
        subject: name,
        title: `Ship one of the ${copies.length} copies of ${name}`,
        advice: "Align the version ranges that ask for it, then dedupe, or pin one version with an override.",
        places: [{ module: "package.json" }],
        change: { units: context.unitsOf(modules) },
      };
    });
}
