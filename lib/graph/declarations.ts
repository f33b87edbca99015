import type { Sizes } from "../report/types";
import { getOrCreate, groupBy, sumOf, unique } from "../util/collections";
import type { CodeGraph, Conduits } from "./code-graph";
import type { Subject } from "./subject";
import { NONE, type Role } from "./units/unit";

/** Something that ships of a module. */
export interface Declaration extends Sizes {
  module: string;
  /** Null where the map does not tell, and for the rows that add up a module's statements and its inlined code. */
  name: string | null;
  kind: "declaration" | "effects" | "inlined" | "wrapper" | "namespace";
  line?: number;
  /** The modules that refer to it. None means that it was kept for its effects. */
  usedBy: string[];
}

const KINDS: Partial<Record<Role, Declaration["kind"]>> = {
  declaration: "declaration",
  effect: "effects",
  inlined: "inlined",
  wrapper: "wrapper",
  namespace: "namespace",
};

/** All that ships of a module, or what others use of a package. Largest first. */
export function declarationsOf({ units, modules }: CodeGraph, conduits: Conduits, subject: Subject): Declaration[] {
  const isInside = (index: number): boolean => subject.modules.has(units[index].module);
  const users = new Map<number, Set<number>>();
  for (const unit of units) {
    if (unit.module === NONE || unit.role === "module") continue;
    if (subject.kind !== "module" && subject.modules.has(unit.module)) continue;
    const { uses, loads } = conduits.endsOf(unit);
    for (const end of [...uses, ...loads].filter(isInside))
      getOrCreate(users, end, () => new Set<number>()).add(unit.module);
  }

  const shown = [...units.keys()].filter(
    (index) => isInside(index) && KINDS[units[index].role] && (subject.kind === "module" || users.has(index)),
  );
  const rows = groupBy(shown, (index) => {
    const { module, role, name, line } = units[index];
    return `${module} ${role} ${name} ${line}`;
  });
  return [...rows.values()]
    .map((group): Declaration => {
      const { module, role, name = null, line } = units[group[0]];
      return {
        module: modules[module],
        name,
        kind: KINDS[role] ?? "declaration",
        ...(line && { line }),
        bytes: Math.round(sumOf(group, (index) => units[index].bytes)),
        gzip: Math.round(sumOf(group, (index) => units[index].gzip)),
        usedBy: unique(group.flatMap((index) => [...(users.get(index) ?? [])])).map((user) => modules[user]),
      };
    })
    .sort((a, b) => b.bytes - a.bytes);
}

const UNNAMED: Record<Declaration["kind"], string> = {
  declaration: "(unnamed)",
  effects: "(statements)",
  inlined: "(inlined in its users)",
  wrapper: "(the whole module)",
  namespace: "(namespace object)",
};

export const labelOf = ({ name, kind }: Declaration): string => name ?? UNNAMED[kind];
