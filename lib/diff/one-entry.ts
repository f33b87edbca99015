// Following one route, page or entry from build to build.
import type { ImportGraph } from "../graph/import-graph";
import { withoutHashes } from "../report/hashed-names";
import { totalOf } from "../report/sizes";
import type { Entry, Report, ReportFile, ReportPackage } from "../report/types";
import { groupBy } from "../util/collections";
import { InputError } from "../util/input-error";
import { diff } from "./diff";
import type { Diff } from "./types";
import { verdictOf } from "./verdict";

/**
 * A build's entries by names that last. One that is named after its file loses the hash, so `main.3fa1c2d9.js` is
 * `main.#.js`, unless that would make two alike.
 */
export function entriesByLastingName({ entries }: Pick<Report, "entries">): Map<string, Entry> {
  const named = new Map<string, Entry>();
  const alike = groupBy(entries, ({ kind, name }) => (kind === "entry" ? withoutHashes(name) : name));
  for (const [lastingName, group] of alike)
    for (const entry of group) named.set(group.length === 1 ? lastingName : entry.name, entry);
  return named;
}

/** The copies that are in some files, with the sizes that they have there. */
function packagesIn(files: readonly ReportFile[], packages: readonly ReportPackage[]): ReportPackage[] {
  const paths = new Set(files.map(({ path }) => path));
  const modulesByRoot = groupBy(
    files.flatMap(({ modules }) => modules),
    ({ packageRoot }) => packageRoot,
  );
  return packages.flatMap(({ name, copies: all, files: holders }) => {
    const copies = all.flatMap(({ root, version }) => {
      const modules = modulesByRoot.get(root);
      return modules ? [{ root, version, ...totalOf(modules) }] : [];
    });
    if (!copies.length) return [];
    return [{ name, ...totalOf(copies), copies, files: holders.filter((path) => paths.has(path)) }];
  });
}

/** The report of only the code that an entry loads at start. With no entry, it is of nothing. */
function narrowedTo(report: Report, entry: Entry | undefined): Report {
  const paths = new Set(entry?.initialFiles);
  const files = report.files.filter(({ path, kind }) => paths.has(path) && kind !== "asset");
  const totals = totalOf(files);
  return {
    ...report,
    totals,
    initial: totals,
    entries: entry ? [entry] : [],
    files,
    packages: packagesIn(files, report.packages),
    findings: [],
  };
}

const entryNamed = (report: Report, name: string): Entry | undefined =>
  entriesByLastingName(report).get(name) ?? report.entries.find((entry) => entry.name === name);

/** Compares what one entry loads at start. A package that only moved into it from another is then new. */
export function diffOfEntry(base: Report, head: Report, headImports: ImportGraph | null, name: string): Diff {
  const [before, after] = [entryNamed(base, name), entryNamed(head, name)];
  if (!before && !after) throw new InputError(`Neither build has an entry “${name}”.`);
  const narrowHead = narrowedTo(head, after);
  const result = diff(narrowedTo(base, before), narrowHead, headImports);

  // The graph is of the whole build, and an importer in another entry is not why this one loads something.
  const loaded = new Set(narrowHead.files.flatMap(({ modules }) => modules.map(({ path }) => path)));
  const causes = result.causes.map((cause) => ({
    ...cause,
    importers: cause.importers.filter((path) => loaded.has(path)),
  }));
  return { ...result, causes, verdict: verdictOf({ ...result, causes }) };
}
