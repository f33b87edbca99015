import { repeatsAmongCopies } from "../../analysis/repeats";
import type { ReportFile } from "../../report/types";
import { getOrCreate, groupBy } from "../../util/collections";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** Files that ship from more than one copy of a package. */
export function duplicatePackages(context: SavingsContext): Candidate[] {
  const { report, draft } = context;
  // Only a package's own modules are handed on, or each package would have the whole build searched.
  const filesByPackage = new Map<string | null, ReportFile[]>();
  for (const file of report.files) {
    for (const [name, modules] of groupBy(file.modules, (module) => module.package))
      getOrCreate(filesByPackage, name, () => []).push({ ...file, modules });
  }
  return report.packages
    .filter(({ copies }) => copies.length > 1)
    .map(({ name, copies }): Candidate => {
      const repeats = repeatsAmongCopies(filesByPackage.get(name) ?? [], name);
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
