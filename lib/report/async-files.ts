// An entry's `asyncFiles` are shortened where the report has a `lazyGraph`. These give the whole answer either way.
import { getOrCreate, reachable } from "../util/collections";
import { LazyWalk } from "./lazy-walk";
import type { Entry, LazyNode, Report } from "./types";

const walks = new WeakMap<readonly LazyNode[], LazyWalk>();

/** All the files that an entry can load on demand. */
export function asyncFilesOf({ lazyGraph }: Pick<Report, "lazyGraph">, entry: Entry): string[] {
  if (!lazyGraph) return entry.asyncFiles;
  const walk = walks.get(lazyGraph) ?? new LazyWalk(lazyGraph);
  walks.set(lazyGraph, walk);
  return walk.filesOf(entry).map((file) => walk.paths[file]);
}

/** All the entries that can load a file on demand. */
export function entriesLoadingLater(
  { entries, lazyGraph }: Pick<Report, "entries" | "lazyGraph">,
  path: string,
): Entry[] {
  if (!lazyGraph) return entries.filter(({ asyncFiles }) => asyncFiles.includes(path));
  const loaders = new Map<number, number[]>();
  for (const [node, { next }] of lazyGraph.entries())
    for (const loaded of next) getOrCreate(loaders, loaded, (): number[] => []).push(node);
  const holders = lazyGraph.flatMap(({ files }, node) => (files.includes(path) ? node : []));
  const leading = reachable(holders, (node) => loaders.get(node) ?? []);
  return entries.filter(
    ({ lazyRoots = [], initialFiles }) => lazyRoots.some((node) => leading.has(node)) && !initialFiles.includes(path),
  );
}
