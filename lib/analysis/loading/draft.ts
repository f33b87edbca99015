import type { Entry } from "../../report/types";
import type { DeclaredEntry } from "../../toolchains/build-facts";
import { type ChunkNode, chunkNodes, leafOf } from "../../toolchains/chunk-nodes";
import { unique } from "../../util/collections";
import type { PathIndex } from "../../util/path-index";

/** An entry whose files have been found in the build, but not yet completed and added up. */
export interface Draft
  extends Pick<Entry, "name" | "kind" | "declaredIn" | "initialFiles">, Pick<DeclaredEntry, "details"> {
  /** It can come to load all that these nodes lead to. The files of one group are listed before those of the next. */
  lazyFrom: (readonly ChunkNode[])[];
}

export function resolveAll(names: readonly string[], from: string, index: PathIndex): string[] {
  // A path from the root must not be read from the manifest's folder first.
  const resolve = (name: string): string | undefined =>
    name.startsWith("/") && index.has(name.slice(1)) ? name.slice(1) : index.resolve(name, from);
  return unique(unique(names).flatMap((name) => resolve(name) ?? []));
}

/** Leaves out an entry if the build has none of the files that it starts with. A route that needs no code at all stays. */
export function draftsOf(entries: readonly DeclaredEntry[], from: string, index: PathIndex): Draft[] {
  const resolved = chunkNodes(
    (node: ChunkNode) => resolveAll(node.files, from, index),
    (node) => node.next(),
  );
  return entries.flatMap(({ name, kind, initial, lazy, lazyFrom = [], details }): Draft[] => {
    const initialFiles = resolveAll(initial, from, index);
    if (!initialFiles.length && (kind !== "route" || initial.length)) return [];
    const starts = lazy.length ? [leafOf(lazy), ...lazyFrom] : lazyFrom;
    return [{ name, kind, declaredIn: from || null, initialFiles, lazyFrom: [starts.map(resolved)], details }];
  });
}
