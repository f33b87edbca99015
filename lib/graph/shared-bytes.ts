// Bytecode stores a string or literal once, however many modules use it. A report splits its bytes among them.
import type { Layout } from "../formats/layout";
import { totalOf } from "../report/sizes";
import type { ReportFile, ReportModule, Sizes } from "../report/types";
import { getOrCreate, sumOf } from "../util/collections";

/** What is stored once for several modules. `users` are indexes into `modules`. */
export interface SharedBytes {
  modules: string[];
  parts: { users: number[]; bytes: number }[];
}

/** Undefined if the files share nothing. `pathOf` gives a source's module path. */
export function sharedBytesOf(
  layouts: readonly Layout[],
  files: readonly ReportFile[],
  pathOf: (source: string) => string,
): SharedBytes | undefined {
  const indexes = new Map<string, number>();
  const indexOf = (path: string): number => getOrCreate(indexes, path, () => indexes.size);
  const parts = layouts.flatMap(({ sourceNames, sharedParts }) => {
    const modules = sourceNames.map((name) => indexOf(pathOf(name ?? "")));
    return sharedParts.map(({ sources, bytes }) => ({ users: sources.map((source) => modules[source]), bytes }));
  });
  // Equal images are exported once.
  for (const { kind, modules, bytes } of files)
    if (kind === "asset" && modules.length > 1) parts.push({ users: modules.map(({ path }) => indexOf(path)), bytes });
  return parts.length ? { modules: [...indexes.keys()], parts } : undefined;
}

/** What leaves a build with some modules: all that is theirs alone, and what they share with no module that stays. */
export function sizeLeaving(leaving: readonly ReportModule[], shared: SharedBytes | undefined): Sizes {
  const total = totalOf(leaving);
  const sharers = leaving.filter(({ sharedBytes }) => sharedBytes !== undefined);
  if (!shared || !sharers.length) return total;
  const paths = new Set(leaving.map(({ path }) => path));
  const leaves = shared.modules.map((path) => paths.has(path));
  const freed = sumOf(shared.parts, ({ users, bytes }) => (users.every((user) => leaves[user]) ? bytes : 0));
  const staying = Math.max(0, sumOf(sharers, ({ sharedBytes = 0 }) => sharedBytes) - freed);
  // Shared bytes are taken to compress as well as the rest of these modules.
  const { bytes, gzip } = totalOf(sharers);
  return { bytes: total.bytes - staying, gzip: total.gzip - Math.round((staying * gzip) / (bytes || 1)) };
}
