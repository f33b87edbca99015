import type { BuildFile } from "../../formats/build-file";
import type { ScriptImport } from "../../formats/es-imports";
import { totalOf } from "../../report/sizes";
import type { Load, Report } from "../../report/types";
import type { BuildFacts } from "../../toolchains/build-facts";
import { importsOfScript } from "../../toolchains/script-imports";
import { SERVER, type Survey } from "../../toolchains/toolchain";
import { unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { compareText } from "../../util/paths";
import type { MeasuredFile } from "../measure";
import { type Draft, draftsOf, resolveAll } from "./draft";
import { findLegacyFiles } from "./legacy";
import { listEntries, type SizedDraft } from "./list-entries";
import { withPages, withPrerenderedPages } from "./pages";
import { type ReadPage, readPages } from "./read-pages";
import { completeRoutes, withImports, withWayFromStart } from "./routes";
import { ScriptGraph } from "./script-graph";

type CodeFile = Pick<MeasuredFile, "path" | "kind" | "bytes" | "gzip" | "imports" | "importSites">;

export interface LoadingInput {
  target: string;
  measured: readonly CodeFile[];
  /** Empty where the build has only maps or stats. */
  shipped: readonly BuildFile[];
  facts: readonly BuildFacts[];
  surveys: readonly Survey[];
}

export interface Loading extends Pick<Report, "entries" | "lazyGraph"> {
  loadOf(file: CodeFile): Load;
  /** The scripts that only browsers without ES modules load. */
  legacy: ReadonlySet<string>;
  /** What a server imports from outside the build. */
  externals: string[];
}

/** What the steps below have in common. */
interface Evidence extends LoadingInput {
  index: PathIndex;
  scripts: BuildFile[];
  pages: ReadPage[];
  /** Reading the imports of every script is slow, so it waits until it is needed. */
  graph(): Promise<ScriptGraph>;
}

/** Works out what loads at start: from routes, from the bundler's manifests, from pages, or else from the scripts' imports. */
export async function findLoading(input: LoadingInput): Promise<Loading> {
  const code = new Map(input.measured.filter((file) => file.kind !== "asset").map((file) => [file.path, file]));
  const evidence = await gatherEvidence(input, code);
  const { facts, pages, index, scripts } = evidence;
  const nomodule = [
    ...pages.flatMap((page) => resolveAll(page.legacy, page.name, index)),
    ...facts.flatMap(({ legacy = [], from }) => resolveAll(legacy, from, index)),
  ];
  const drafts = await draftEntries(evidence);
  const isLegacyEntry = legacyEntryTest(new Set(nomodule), drafts);
  const modern = drafts.filter((draft) => !isLegacyEntry(draft));
  if (!modern.length && input.shipped.length) modern.push(...loneScriptEntry(code));
  const { entries, lazyGraph } = listEntries(
    modern
      .map((draft) => addUp(draft, code))
      .sort((a, b) => b.sizes.bytes - a.sizes.bytes || compareText(a.name, b.name)),
  );

  const initial = new Set(entries.flatMap((entry) => entry.initialFiles));
  const legacy = await findLegacyFiles(nomodule, initial, scripts);
  const lazy = new Set([
    ...entries.flatMap((entry) => entry.asyncFiles),
    ...facts.flatMap((each) => resolveAll(each.lazy ?? [], each.from, index)),
    ...legacy,
  ]);
  const completeKinds = new Set(["js", "css"].filter((kind) => modern.some((entry) => listsAll(entry, kind, code))));
  if (pages.some((page) => draftsOf([page], page.name, index).length)) completeKinds.add("js").add("css");
  return {
    entries,
    lazyGraph,
    legacy,
    externals: input.target === SERVER.target ? await externalsOf(evidence) : [],
    loadOf({ path, kind }) {
      if (initial.has(path)) return "initial";
      return lazy.has(path) || completeKinds.has(kind) ? "async" : "unknown";
    },
  };
}

async function gatherEvidence(input: LoadingInput, code: ReadonlyMap<string, CodeFile>): Promise<Evidence> {
  const index = new PathIndex(code.keys());
  // A server's pages are what it sends, and not what starts it.
  const pages = input.target === SERVER.target ? [] : await readPages(input.shipped);
  const scripts = input.shipped.filter((file) => code.get(file.path)?.kind === "js");
  const mapped = new Map(
    pages.flatMap(({ name, importMap }) =>
      [...importMap].map(([specifier, url]) => [specifier, index.resolve(url, name)] as const),
    ),
  );
  const canImport = scripts.length > 1 || input.target === SERVER.target;
  // Only a server's imports of what is not in the build are reported.
  const importsOf = async (script: BuildFile, resolves: (specifier: string) => boolean): Promise<ScriptImport[]> => {
    const { imports, importSites } = code.get(script.path) ?? {};
    return imports ?? importsOfScript(script, input.target === SERVER.target ? () => true : resolves, importSites);
  };
  let graph: Promise<ScriptGraph> | undefined;
  return {
    ...input,
    index,
    pages,
    scripts,
    graph: () => (graph ??= ScriptGraph.of(canImport ? scripts : [], importsOf, index, mapped)),
  };
}

async function draftEntries(evidence: Evidence): Promise<Draft[]> {
  const { facts, index, surveys } = evidence;
  const draftsIn = (some: readonly BuildFacts[]): Draft[] =>
    some.flatMap(({ entries, from }) => draftsOf(entries, from, index));
  const pagesAsRoutes = surveys
    .map((survey) => evidence.pages.length > 0 && survey.routesOfPages?.(evidence.pages))
    .find(Boolean);
  const pages = (pagesAsRoutes || evidence.pages).flatMap((page, at) =>
    draftsOf([page], evidence.pages[at].name, index),
  );
  const declared = draftsIn(facts.filter((each) => !each.leavesOutImports));
  const routes = draftsIn(facts.filter((each) => each.leavesOutImports && !each.leavesOutStart));
  const serverRoutes = draftsIn(facts.filter((each) => each.leavesOutStart));
  if (declared.length && !routes.length && !serverRoutes.length && !pagesAsRoutes) return withPages(declared, pages);

  // A framework's routes say more than the entries of the bundler under it.
  const graph = await evidence.graph();
  const declaredRoutes = declared.filter(({ kind }) => kind === "route");
  if (pagesAsRoutes) return [...declaredRoutes, ...completeRoutes([...routes, ...pages], graph)];
  if (routes.length) return withPrerenderedPages(completeRoutes(routes, graph), withImports(pages, graph));
  if (pages.length) return withImports(pages, graph);
  const roots = graph.roots(evidence.scripts.map(({ path }) => path));
  if (serverRoutes.length)
    return [...declaredRoutes, ...completeRoutes(withWayFromStart(serverRoutes, roots, graph), graph)];
  return withImports(
    roots.map((root) => inferredEntry(root, [root])),
    graph,
  );
}

const inferredEntry = (name: string, initialFiles: string[]): Draft => ({
  name,
  kind: "entry",
  declaredIn: null,
  initialFiles,
  lazyFrom: [],
});

/** A bundler declares the `nomodule` scripts as entries too. They are none, unless a page also loads them as usual. */
function legacyEntryTest(nomodule: ReadonlySet<string>, drafts: Draft[]): (draft: Draft) => boolean {
  const onPages = new Set(drafts.filter(({ kind }) => kind !== "entry").flatMap((draft) => draft.initialFiles));
  return ({ kind, initialFiles }) =>
    kind === "entry" && initialFiles.some((path) => nomodule.has(path) && !onPages.has(path));
}

function addUp(draft: Draft, code: ReadonlyMap<string, CodeFile>): SizedDraft {
  return { ...draft, sizes: totalOf(draft.initialFiles.flatMap((path) => code.get(path) ?? [])) };
}

/** A build of one script has nothing to load later. */
function loneScriptEntry(code: ReadonlyMap<string, CodeFile>): Draft[] {
  const [script, ...others] = [...code.values()].filter((file) => file.kind !== "css");
  return script && !others.length ? [inferredEntry(script.path, [...code.keys()])] : [];
}

/** A route lists all that it loads at start, though some frameworks leave the style sheets out. */
const listsAll = (entry: Draft, kind: string, code: ReadonlyMap<string, CodeFile>): boolean =>
  entry.kind === "route" && entry.initialFiles.some((path) => code.get(path)?.kind === kind);

async function externalsOf({ facts, graph }: Evidence): Promise<string[]> {
  return unique([...(await graph()).bareSpecifiers, ...facts.flatMap(({ externals = [] }) => externals)]);
}
