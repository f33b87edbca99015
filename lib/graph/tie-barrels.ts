import { getOrCreate } from "../util/collections";
import type { UseEdge } from "./code-graph";
import type { Draft } from "./draft";
import type { ResolvedImport } from "./infer";
import { NONE } from "./units/unit";

/**
 * Some bundlers assign chunks by imports and not by use, so whoever goes through a barrel holds all that ships from
 * behind it. The barrel is seldom in the map. It is known by an import that names a folder or package and ends at
 * another file. In a package it counts only if it renames that file's export, since `export *` there is seen through.
 */
export function tieBarrels(draft: Draft, statements: ReadonlyMap<UseEdge, ResolvedImport>): void {
  const { units } = draft;
  const barrels = new Map<string, number>();
  for (const [{ from, to, through, isDynamic }, { target, names, form }] of statements) {
    const root = draft.packageRootOf(to);
    const isDirect = target && "module" in target && !through;
    if (isDynamic || isDirect || form !== "names") continue;
    const exported = draft.exports.get(to);
    if (root && (!exported || names.some((name) => exported.includes(name)))) continue;
    const key = root ?? (through ? draft.modules[through[0]] : target && "folder" in target && target.folder);
    if (!key) continue;

    for (const home of draft.homesOf(from)) {
      const { file } = units.all[home];
      const barrel = getOrCreate(barrels, `${file} ${key}`, () => units.add("glue", file, NONE, file));
      units.link(home, barrel, "uses");
      (units.all[barrel].ties ??= []).push(...draft.homesOf(to));
    }
  }
}
