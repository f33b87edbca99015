import { getOrCreate } from "../formats/collections";
import { packageAt } from "./package-path";
import type { PackageCopy, ReportFile, ReportPackage } from "./report";
import { addSizes, largestFirst, totalOf } from "./sizes";

export function collectPackages(files: readonly ReportFile[]): ReportPackage[] {
  const found = new Map<string, { copies: Map<string, PackageCopy>; files: Set<string> }>();
  for (const file of files) {
    for (const { package: name, packageRoot: root, bytes, gzip } of file.modules) {
      if (name === null || root === undefined) continue;
      const entry = getOrCreate(found, name, () => ({ copies: new Map(), files: new Set<string>() }));
      const copy = getOrCreate(entry.copies, root, () => ({
        root,
        version: packageAt(`${root}/`)?.version ?? null,
        bytes: 0,
        gzip: 0,
      }));
      addSizes(copy, { bytes, gzip });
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
