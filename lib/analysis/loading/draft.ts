import type { Entry } from "../../report/types";
import type { DeclaredEntry } from "../../toolchains/build-facts";
import { unique } from "../../util/collections";
import type { PathIndex } from "../../util/path-index";

/** An entry whose files have been found in the build, but not yet completed and added up. */
export type Draft = Omit<Entry, "bytes" | "gzip">;

export function resolveAll(names: readonly string[], from: string, index: PathIndex): string[] {
  // A path from the root must not be read from the manifest's folder first.
  const resolve = (name: string): string | undefined =>
    name.startsWith("/") && index.has(name.slice(1)) ? name.slice(1) : index.resolve(name, from);
  return unique(unique(names).flatMap((name) => resolve(name) ?? []));
}

/** None if the build has none of the files that it starts with. A route that needs no code at all is still one. */
export function draftOf(
  { name, kind, initial, lazy, details }: DeclaredEntry,
  from: string,
  index: PathIndex,
): Draft[] {
  const initialFiles = resolveAll(initial, from, index);
  if (!initialFiles.length && (kind !== "route" || initial.length)) return [];
  return [
    { name, kind, declaredIn: from || null, initialFiles, asyncFiles: resolveAll(lazy, from, index), ...details },
  ];
}
