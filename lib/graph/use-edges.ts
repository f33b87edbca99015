// Who uses whom comes from the shipped code. The sources and the bundler's graph add how: by which line, and which barrels.
import { isBundlerCode } from "../toolchains/bundler-habits";
import { getOrCreate } from "../util/collections";
import { baseName } from "../util/paths";
import { Barrels } from "./barrels";
import { Conduits, type UseEdge } from "./code-graph";
import type { Draft } from "./draft";
import type { ResolvedImport } from "./read-sources";
import { stemOf } from "./resolver";
import { NONE } from "./units/unit";

interface Use {
  isDynamic: boolean;
  isForEffects: boolean;
  /** Of the declarations that are used. */
  names: Set<string>;
}

/** The graph of modules, and the import in the source behind each edge that has one. */
export function findUseEdges(draft: Draft): { edges: UseEdge[]; statements: Map<UseEdge, ResolvedImport> } {
  const barrels = new Barrels(draft);
  const edges: UseEdge[] = [];
  const statements = new Map<UseEdge, ResolvedImport>();
  const add = (edge: UseEdge, names: ReadonlySet<string>): void => {
    edges.push(edge);
    const firstStep = draft.modules[edge.through?.[0] ?? edge.to];
    const statement = draft.statements[edge.from].behind(edge, firstStep, names);
    if (!statement) return;
    edge.at = { line: statement.line, specifier: statement.specifier, text: statement.text };
    statements.set(edge, statement);
    if (edge.isForEffects && namesItsExport(draft, statement, edge)) delete edge.isForEffects;
  };

  for (const [from, uses] of usesByModule(draft)) {
    for (const [to, use] of uses) {
      const ways = likeliestOf(draft, barrels.waysBetween(from, to), to, use.names);
      // A minifier may leave an importer's code inside that of what it imports.
      const isBackwards = !ways.length && barrels.importsDirectly(to, from) && draft.statements[to].all.length > 0;
      if (!isBackwards) add(edgeOf(from, to, use, ways), use.names);
    }
  }

  // A module that left no code, or is loaded by name from outside the code, has only the declared imports to show.
  const isPlaced = new Set(edges.flatMap(({ to, through = [] }) => [to, ...through]));
  draft.importers.forEach((importers, module) => {
    if (isPlaced.has(module)) return;
    for (const { from, to, isDynamic } of importers) add({ from, to, ...(isDynamic && { isDynamic }) }, new Set());
  });
  return { edges, statements };
}

/** What is false or empty is left out, as a graph is stored and sent. */
function edgeOf(from: number, to: number, use: Use, [shortest, ...detours]: number[][]): UseEdge {
  const edge: UseEdge = { from, to };
  if (use.isDynamic) edge.isDynamic = true;
  if (use.isForEffects) edge.isForEffects = true;
  if (shortest?.length) edge.through = shortest;
  if (detours.length) edge.hasDetour = true;
  return edge;
}

/** A minifier turns a function that is called once, at the top level, into what looks like its module's own effects. */
function namesItsExport(draft: Draft, statement: ResolvedImport, { from, to }: UseEdge): boolean {
  const path = draft.modules[to];
  if (statement.form !== "names" && statement.form !== "namespace") return false;
  if (statement.target?.module === path) return true;
  const exported = [...(draft.exports.get(to) ?? []), baseName(stemOf(path))];
  return draft.statements[from].naming(exported).includes(statement);
}

/** An import of a folder was guessed to lead to all of it. Of several such ways, those that name the module count. */
function likeliestOf(draft: Draft, ways: number[][], to: number, names: ReadonlySet<string>): number[][] {
  if (ways.length < 2 || draft.declared.origin !== "inferred") return ways;
  const path = draft.modules[to];
  return ways.filter((way) => {
    const lastBarrel = draft.statements[way[way.length - 1]];
    return lastBarrel.importing(path).length > 0 || lastBarrel.naming([...names, baseName(stemOf(path))]).length > 0;
  });
}

function usesByModule(draft: Draft): Map<number, Map<number, Use>> {
  const { all } = draft.units;
  const conduits = new Conduits(all);
  const isRuntime = draft.modules.map(isBundlerCode);
  const byModule = new Map<number, Map<number, Use>>();
  for (const unit of all) {
    if (unit.module === NONE || isRuntime[unit.module]) continue;
    const uses = getOrCreate(byModule, unit.module, () => new Map<number, Use>());
    const note = (index: number, isDynamic: boolean): void => {
      const { module, name } = all[index];
      if (module === unit.module) return;
      const use = getOrCreate(uses, module, () => ({ isDynamic: true, isForEffects: true, names: new Set<string>() }));
      use.isDynamic &&= isDynamic;
      use.isForEffects &&= unit.role === "module" && !draft.uncut.has(unit.file);
      if (name) use.names.add(name);
    };
    const ends = conduits.endsOf(unit);
    for (const index of ends.uses) note(index, false);
    for (const index of ends.loads) note(index, true);
  }
  return byModule;
}
