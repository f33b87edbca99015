import { reachable, sumOf, unique } from "../../util/collections";
import { NONE } from "../units/unit";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** Each importer is a place to change, and has to cope with waiting. */
const MOST_IMPORTERS = 3;
/** Each is tried on the whole graph. */
const MOST_TRIED = 200;
const FEWEST_PARTS_OF_AN_APP = 3;

/** The imports of which nothing is sure to run at start; with coverage, of which nothing did. */
export function lazyImports(context: SavingsContext): Candidate[] {
  const { graph, draft, simulator, report } = context;
  const { all } = draft.units;
  const running = reachable(simulator.startsOf(simulator.initialFiles), (index) =>
    [...all[index].needs, all[index].holder].filter((next) => next !== NONE && !all[next].isIdle),
  );
  const runs = new Set([...running].map((index) => all[index].module));
  const isInitial = (module: number): boolean =>
    draft
      .homesOf(module)
      .some((home) => report.files[all[home].file].load === "initial" && !draft.uncut.has(all[home].file));

  const frontier = graph.edges.filter(
    ({ from, to, isDynamic, isForEffects }) =>
      !isDynamic && !isForEffects && context.isOwn(from) && runs.has(from) && !runs.has(to) && isInitial(to),
  );
  const subjects = new Map<string, number[]>();
  for (const { from, to } of frontier) {
    const name = context.packageOf(to);
    if (name) subjects.set(name, context.packages.get(name) ?? []);
    else if (context.isOwn(to) && !isTheApp(context, from, to)) subjects.set(graph.modules[to], [to]);
  }
  const weights = new Map([...subjects].map(([name, modules]) => [name, weightOf(context, modules)]));
  const likeliest = [...subjects].sort(([a], [b]) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0));

  return likeliest.slice(0, MOST_TRIED).flatMap(([subject, modules]): Candidate[] => {
    const edges = context.edgesInto(modules).filter(({ from, isDynamic }) => !isDynamic && isInitial(from));
    const importers = unique(edges.map(({ from }) => from));
    const isFeasible = importers.length <= MOST_IMPORTERS && importers.every((from) => context.isOwn(from));
    if (!isFeasible || modules.some((module) => runs.has(module))) return [];
    const isCovered = importers.every((from) => draft.homesOf(from).some((home) => draft.covered.has(all[home].file)));
    return [
      {
        kind: isCovered ? "never-ran" : "lazy",
        subject,
        title: `Load ${subject} on demand`,
        advice: isCovered
          ? "It loads at start, and was never called while coverage was recorded. Load it with import() where it is used."
          : "It loads at start, but is only used in callbacks or branches. If the first screen can do without it, load it with import() where it is used.",
        places: context.placesOf(edges),
        scenario: { remove: [], defer: [subject] },
        change: { defer: { modules: new Set(modules) } },
      },
    ];
  });
}

/** An entry that only registers the app, as in `register("app", () => App)`, hands it over in a callback too. */
function isTheApp(context: SavingsContext, importer: number, module: number): boolean {
  const { entries, edges } = context.graph;
  if (!entries.includes(importer)) return false;
  const ownImportsOf = (of: number): number =>
    edges.filter(
      ({ from, to, isForEffects }) =>
        from === of && !isForEffects && context.isOwn(to) && !context.graph.modules[to].endsWith(".json"),
    ).length;
  return ownImportsOf(importer) === 1 && ownImportsOf(module) >= FEWEST_PARTS_OF_AN_APP;
}

/** Its own size and that of the modules that it uses directly. It only decides what is tried first. */
function weightOf(context: SavingsContext, modules: readonly number[]): number {
  const { units } = context.graph;
  const own = context.unitsOf(modules);
  return sumOf(new Set([...own, ...own.flatMap((index) => units[index].uses)]), (index) => units[index].bytes);
}
