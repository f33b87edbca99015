// Who uses whom comes from the shipped code. The sources and the bundler's graph add how: by which line, and which barrels.
import { packageAt } from "../report/package-path";
import { isBundlerCode } from "../toolchains/locate-source";
import { getOrCreate, maxBy } from "../util/collections";
import { baseName } from "../util/paths";
import { Conduits, type UseEdge } from "./code-graph";
import type { Draft } from "./draft";
import type { ResolvedImport } from "./infer";
import { packageNamedBy, stemOf } from "./resolver";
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
    const statement = statementFor(draft, edge, names);
    if (statement) {
      edge.at = { line: statement.line, specifier: statement.specifier, text: statement.text };
      statements.set(edge, statement);
      if (edge.isForEffects && namesItsExport(draft, statement, edge.to)) delete edge.isForEffects;
    }
    edges.push(edge);
  };

  for (const [from, uses] of usesByModule(draft)) {
    for (const [to, { isDynamic, isForEffects, names }] of uses) {
      const ways = likeliestOf(draft, barrels.waysBetween(from, to), to, names);
      // A minifier may leave an importer's code inside that of what it imports.
      if (!ways.length && draft.imports[to].some((edge) => edge.to === from) && draft.statements[to].length) continue;
      const [through] = ways;
      add(
        {
          from,
          to,
          ...(isDynamic && { isDynamic }),
          ...(isForEffects && { isForEffects }),
          ...(through?.length && { through, hasDetour: ways.length > 1 || undefined }),
        },
        names,
      );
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

/** A minifier turns a function that is called once, at the top level, into what looks like its module's own effects. */
function namesItsExport(draft: Draft, { form, names, target }: ResolvedImport, module: number): boolean {
  const path = draft.modules[module];
  if (form !== "names" && form !== "namespace") return false;
  if (target && "module" in target && target.module === path) return true;
  return names.some((name) => draft.exports.get(module)?.includes(name) || name === baseName(stemOf(path)));
}

/** An import of a folder was guessed to lead to all of it. Of several such ways, those that name the module count. */
function likeliestOf(draft: Draft, ways: number[][], to: number, names: ReadonlySet<string>): number[][] {
  if (ways.length < 2 || draft.declared.origin !== "inferred") return ways;
  const path = draft.modules[to];
  const namesIt = ({ target, names: imported }: ResolvedImport): boolean =>
    (target !== null && "module" in target && target.module === path) ||
    imported.some((name) => names.has(name) || name === baseName(stemOf(path)));
  return ways.filter((way) => draft.statements[way[way.length - 1]].some(namesIt));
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

/** Finds the declared imports by which one module gets to use another. */
class Barrels {
  private readonly passesOn: boolean[];
  /** For a barrel, each module behind it, with the barrel before that one on the shortest way. */
  private readonly behind = new Map<number, Map<number, number>>();
  private readonly direct = new Map<number, Set<number>>();

  constructor(private readonly draft: Draft) {
    const hasCodeOfItsOwn = new Uint8Array(draft.modules.length);
    for (const { role, module } of draft.units.all)
      if (role === "declaration" || role === "wrapper") hasCodeOfItsOwn[module] = 1;
    // A module that was inlined away passes its imports on just as a barrel does.
    this.passesOn = draft.modules.map(
      (_, module) => !hasCodeOfItsOwn[module] || draft.statements[module].some(({ form }) => form === "reexport"),
    );
  }

  /** For each import of `from` that leads to `to`, the barrels on the way. Shortest first. */
  waysBetween(from: number, to: number): number[][] {
    const imports = getOrCreate(this.direct, from, () => new Set(this.draft.imports[from].map((edge) => edge.to)));
    if (imports.has(to)) return [[]];
    const ways: number[][] = [];
    for (const first of imports) {
      const cameFrom = this.passesOn[first] ? this.search(first) : undefined;
      if (!cameFrom?.has(to)) continue;
      const way: number[] = [];
      for (let at = cameFrom.get(to) ?? NONE; at !== NONE; at = cameFrom.get(at) ?? NONE) way.unshift(at);
      if (!way.includes(from)) ways.push(way);
    }
    return ways.sort((a, b) => a.length - b.length);
  }

  private search(barrel: number): Map<number, number> {
    return getOrCreate(this.behind, barrel, () => {
      const cameFrom = new Map([[barrel, NONE]]);
      for (const module of cameFrom.keys()) {
        if (!this.passesOn[module]) continue;
        for (const { to } of this.draft.imports[module]) if (!cameFrom.has(to)) cameFrom.set(to, module);
      }
      return cameFrom;
    });
  }
}

/** The importer's statement that best explains an edge, if any does. */
function statementFor(draft: Draft, edge: UseEdge, names: ReadonlySet<string>): ResolvedImport | undefined {
  const statements = draft.statements[edge.from];
  const path = draft.modules[edge.through?.[0] ?? edge.to];
  const exact = statements.filter(({ target }) => target && "module" in target && target.module === path);
  if (exact.length) return exact.find(({ isDynamic }) => isDynamic === Boolean(edge.isDynamic)) ?? exact[0];

  const packageName = packageAt(path)?.name;
  const segments = stemOf(path).split("/");
  const scoreOf = ({ target, specifier, names: imported, isDynamic, form }: ResolvedImport): number => {
    if (form === "effects" && !edge.isForEffects) return 0;
    const named = packageNamedBy(specifier);
    const leadsThere =
      (target && "folder" in target && path.startsWith(`${target.folder}/`)) || (named && named === packageName);
    const namesIt = imported.some((name) => names.has(name) || name === segments.at(-1));
    const looksAlike =
      segments.includes(baseName(stemOf(specifier))) || (named && packageName?.startsWith(`${named}-`));
    const isElsewhere = target && "module" in target;
    const evidence =
      4 * Number(Boolean(leadsThere)) + 2 * Number(namesIt) + Number(Boolean(looksAlike) && !isElsewhere);
    return evidence && evidence + 0.5 * Number(isDynamic === Boolean(edge.isDynamic));
  };
  const best = maxBy(statements, scoreOf);
  return best && scoreOf(best) > 0 ? best : undefined;
}
