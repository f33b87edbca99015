import type { Report } from "../report/types";
import { isBundlerCode } from "../toolchains/bundler-habits";
import { firstNonEmpty, unique } from "../util/collections";
import type { CodeGraph, UseEdge } from "./code-graph";
import { Draft } from "./draft";
import type { ImportGraph } from "./import-graph";
import { joinModules } from "./join-modules";
import type { ResolvedImport } from "./read-sources";
import { tieBarrels } from "./tie-barrels";
import type { DraftUnit, Unit } from "./units/unit";
import { findUseEdges } from "./use-edges";

/** A graph, with what only its making knows. */
export interface AssembledGraph {
  graph: CodeGraph;
  draft: Draft;
  statements: Map<UseEdge, ResolvedImport>;
}

/** Finishes a graph whose files have all been given their units. */
export function assemble(draft: Draft): AssembledGraph {
  const { declared, report } = draft;
  const roots = joinModules(draft);
  const { edges, statements } = findUseEdges(draft);
  if (draft.splitting?.keepsBarrels) tieBarrels(draft, statements);
  const isFromCode = report.files.some(
    ({ kind, modules }, file) => kind === "js" && modules.length && !draft.uncut.has(file),
  );
  const hasLoaderAlready = draft.units.all.some(({ loads }) => loads);
  const graph: CodeGraph = {
    ...declared,
    origin: declared.origin === "inferred" && isFromCode ? "bundle" : declared.origin,
    modules: draft.modules,
    entries: declared.origin === "inferred" ? findEntries(draft, edges) : declared.entries,
    edges,
    units: draft.units.all.map(finishUnit),
    roots,
    gaps: draft.gaps,
    loader: hasLoaderAlready ? { bytes: 0, gzip: 0 } : (draft.splitting?.loader ?? null),
    tablesSharedModules: Boolean(draft.splitting?.tablesSharedModules),
  };
  return { graph, draft, statements };
}

/** A code graph in which each module is one unit, for a build whose code is not at hand. */
export function graphOfModules(report: Report, declared: ImportGraph): CodeGraph {
  const draft = new Draft(report, declared);
  report.files.forEach((_, file) => draft.addUncut(file));
  return assemble(draft).graph;
}

/** What nothing imports: of the project's own code in files that load at start, if there is any such. */
function findEntries(draft: Draft, edges: readonly UseEdge[]): number[] {
  const imported = new Set(edges.flatMap(({ to, through = [] }) => [to, ...through]));
  const importing = new Set(edges.map(({ from }) => from));
  const isOwn = (module: number): boolean => !draft.packageRootOf(module) && !isBundlerCode(draft.modules[module]);
  const mayStart = (module: number): boolean =>
    draft.homesOf(module).some((home) => {
      const { load, kind } = draft.report.files[draft.units.all[home].file];
      return load !== "async" && kind !== "css";
    });
  const unimported = [...draft.modules.keys()].filter((module) => !imported.has(module) && isOwn(module));
  const starts = unimported.filter(
    (module) => mayStart(module) || (!draft.homesOf(module).length && importing.has(module)),
  );
  // In a cycle everything is imported, and the entry is the module that its file ends with.
  const last = [...draft.scopeRoots]
    .map((home) => draft.units.all[home].module)
    .filter(mayStart)
    .filter(isOwn);
  return firstNonEmpty(starts, unimported, unique(last), draft.declared.entries);
}

const hundredths = (size: number): number => Math.round(size * 100) / 100;

function finishUnit({ role, file, module, holder, bytes, gzip, uses, loads, ties, name, line }: DraftUnit): Unit {
  return {
    role,
    file,
    module,
    holder,
    bytes: hundredths(bytes),
    gzip: hundredths(gzip),
    uses: unique(uses),
    ...(loads && { loads: unique(loads) }),
    ...(ties && { ties: unique(ties) }),
    ...(name && { name }),
    ...(line && { line }),
  };
}
