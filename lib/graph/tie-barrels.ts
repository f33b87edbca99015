import { getOrCreate } from "../util/collections";
import type { UseEdge } from "./code-graph";
import type { Draft } from "./draft";
import type { ResolvedImport } from "./read-sources";
import { NONE } from "./units/unit";

/**
 * Some bundlers assign chunks by imports and not by use, so whoever goes through a barrel holds all that ships from
 * behind it. The barrel is seldom in the map. It is known by an import that names a folder or package and ends at
 * another file. In a package it counts only if it renames that file's export, since `export *` there is seen through.
 */
export function tieBarrels(draft: Draft, statements: ReadonlyMap<UseEdge, ResolvedImport>): void {
  const { units } = draft;
  const barrels = new Map<string, number>();
  for (const [edge, statement] of statements) {
    const key = barrelBehind(draft, edge, statement);
    if (!key) continue;
    for (const home of draft.homesOf(edge.from)) {
      const { file } = units.all[home];
      const barrel = getOrCreate(barrels, `${file} ${key}`, () => units.add("glue", file, NONE, file));
      units.link(home, barrel, "uses");
      const ties = (units.all[barrel].ties ??= []);
      for (const tied of draft.homesOf(edge.to)) ties.push(tied);
    }
  }
}

/** The path of the barrel that an import goes through, or of its folder or package. */
function barrelBehind(draft: Draft, edge: UseEdge, statement: ResolvedImport): string | undefined {
  const { from, to, through, isDynamic } = edge;
  const isDirect = statement.target?.module !== undefined && !through;
  if (isDynamic || isDirect || statement.form !== "names") return undefined;
  const root = draft.packageRootOf(to);
  if (!root) return through ? draft.modules[through[0]] : statement.target?.folder;
  const exported = draft.exports.get(to);
  const isRenamed = exported !== undefined && !draft.statements[from].naming(exported).includes(statement);
  return isRenamed ? root : undefined;
}
