import { groupBy, reachable, sumOf, unique } from "../../util/collections";
import { NONE } from "../units/unit";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** Each importer is a place to change, and has to cope with waiting. */
const MOST_IMPORTERS = 3;
/** More than anybody would act on. Each may take most of the graph with it, which is what trying it costs. */
const MOST_TRIED = 200;
const FEWEST_PARTS_OF_AN_APP = 3;
/** They draw the first screen, though an entry often calls them in a branch: `if (root) createRoot(root).render(…)`. */
const RENDERERS = new Set(["react-dom", "preact", "vue", "@vue/runtime-dom", "solid-js", "svelte"]);

/** A package, or one module of the project's own. */
interface Deferrable {
  subject: string;
  modules: number[];
}

/** The imports of which nothing is sure to run at start; with coverage, of which nothing did. */
export function lazyImports(context: SavingsContext): Candidate[] {
  const running = modulesRunningAtStart(context);
  const initial = modulesCutAtStart(context);
  const weighed = idleImports(context, running, initial).map((each) => ({
    ...each,
    weight: weightOf(context, each.modules),
  }));
  const likeliest = weighed.sort((a, b) => b.weight - a.weight).slice(0, MOST_TRIED);
  return likeliest
    .filter(({ modules }) => !modules.some((module) => running.has(module)))
    .flatMap((each) => deferring(context, each, initial) ?? []);
}

function modulesRunningAtStart({ draft, simulator }: SavingsContext): Set<number> {
  const { all } = draft.units;
  const running = reachable(simulator.initialLoad.starts, (index) =>
    [...all[index].needs, all[index].holder].filter((next) => next !== NONE && !all[next].isIdle),
  );
  return new Set([...running].map((index) => all[index].module));
}

/** Of a file that was not cut, it cannot be told what runs. */
function modulesCutAtStart({ draft, report }: SavingsContext): Set<number> {
  const homes = draft.units.all.filter(
    ({ role, file }) => role === "module" && report.files[file].load === "initial" && !draft.uncut.has(file),
  );
  return new Set(homes.map(({ module }) => module));
}

/** What the project's running code imports at start, and does not run. */
function idleImports(
  context: SavingsContext,
  running: ReadonlySet<number>,
  initial: ReadonlySet<number>,
): Deferrable[] {
  const { edges, modules } = context.graph;
  const entries = new Set(context.graph.entries);
  const isTheApp = appFinder(context);
  const found = new Map<string, number[]>();
  for (const { from, to, isDynamic, isForEffects } of edges) {
    if (isDynamic || isForEffects || !context.isOwn(from)) continue;
    if (!running.has(from) || running.has(to) || !initial.has(to)) continue;
    const name = context.packageOf(to);
    if (name && RENDERERS.has(name) && entries.has(from)) continue;
    if (name) found.set(name, context.packages.get(name) ?? []);
    else if (context.isOwn(to) && !isTheApp(from, to)) found.set(modules[to], [to]);
  }
  return [...found].map(([subject, modules]) => ({ subject, modules }));
}

/** An entry that only registers the app, as in `register("app", () => App)`, hands it over in a callback too. */
function appFinder(context: SavingsContext): (importer: number, module: number) => boolean {
  const { edges, modules } = context.graph;
  const entries = new Set(context.graph.entries);
  const ownUses = edges.filter(
    ({ to, isForEffects }) => !isForEffects && context.isOwn(to) && !modules[to].endsWith(".json"),
  );
  const byUser = groupBy(ownUses, ({ from }) => from);
  const partsOf = (module: number): number => byUser.get(module)?.length ?? 0;
  return (importer, module) =>
    entries.has(importer) && partsOf(importer) === 1 && partsOf(module) >= FEWEST_PARTS_OF_AN_APP;
}

/** Null if its importers are too many, or are not the project's to change. */
function deferring(
  context: SavingsContext,
  { subject, modules }: Deferrable,
  initial: ReadonlySet<number>,
): Candidate | null {
  const { draft, graph } = context;
  const edges = context.edgesInto(modules).filter(({ from, isDynamic }) => !isDynamic && initial.has(from));
  const importers = unique(edges.map(({ from }) => from));
  if (importers.length > MOST_IMPORTERS || !importers.every((from) => context.isOwn(from))) return null;
  const isCovered = importers.every((from) =>
    draft.homesOf(from).some((home) => draft.covered.has(graph.units[home].file)),
  );
  return {
    kind: isCovered ? "never-ran" : "lazy",
    subject,
    title: `Load ${subject} on demand`,
    advice: isCovered
      ? "It loads at start, and was never called while coverage was recorded. Load it with import() where it is used."
      : "It loads at start, but is only used in callbacks or branches. If the first screen can do without it, load it with import() where it is used.",
    places: context.placesOf(edges),
    scenario: { remove: [], defer: [subject] },
    change: { defer: { modules: new Set(modules) } },
  };
}

/** Its own size and that of the modules that it uses directly. It only decides what is tried first. */
function weightOf(context: SavingsContext, modules: readonly number[]): number {
  const { units } = context.graph;
  const own = context.unitsOf(modules);
  return sumOf(new Set([...own, ...own.flatMap((index) => units[index].uses)]), (index) => units[index].bytes);
}
