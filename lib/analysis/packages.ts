import { packageAt } from "../report/package-path";
import { addSizes, largestFirst, totalOf } from "../report/sizes";
import type { PackageCopy, ReportFile, ReportPackage } from "../report/types";
import { getOrCreate } from "../util/collections";
import type { ModuleNamer } from "./module-names";

/** `recorded` are versions by folder. Where two folders get one name and differ in version, neither is taken. */
export function collectPackages(
  files: readonly ReportFile[],
  namer: ModuleNamer,
  recorded: [string, string][] = [],
): ReportPackage[] {
  const versions = new Map<string, string | null>();
  for (const [folder, version] of recorded) {
    const root = namer.pathOf(folder);
    versions.set(root, versions.has(root) && versions.get(root) !== version ? null : version);
  }
  const found = new Map<string, { copies: Map<string, PackageCopy>; files: Set<string> }>();
  for (const file of files) {
    for (const module of file.modules) {
      const { package: name, packageRoot: root } = module;
      if (name === null || root === undefined) continue;
      const entry = getOrCreate(found, name, () => ({ copies: new Map(), files: new Set<string>() }));
      const copy = getOrCreate(entry.copies, root, () => ({
        root,
        version: versions.get(root) ?? packageAt(`${root}/`)?.version ?? null,
        bytes: 0,
        gzip: 0,
      }));
      addSizes(copy, module);
      entry.files.add(file.path);
    }
  }
  return [...found]
    .map(([name, entry]) => ({
      name,
      ...totalOf(entry.copies.values()),
      copies: [...entry.copies.values()].sort(largestFirst),
      files: [...entry.files],
    }))
    .sort(largestFirst);
}
