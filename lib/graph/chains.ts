import type { CodeGraph, UseEdge } from "./code-graph";
import type { Subject } from "./subject";

/** How one module comes to use a subject. Its chain can be as long as the graph, so that is spelled out on demand. */
export interface WayIn {
  /** The module or barrel just before the subject. An entry that is part of the subject has none. */
  importer?: number;
  isDynamic: boolean;
  chain(): Step[];
}

export interface Step {
  module: number;
  /** The edge by which the chain goes on. A barrel and the last module have none. */
  edge?: UseEdge;
}

/** How a search first came to a module. */
interface Arrival {
  /** Null at a start. */
  by: UseEdge | null;
  /** Which group of starts it came from. */
  group: number;
  /** The modules on the way, with barrels and itself. */
  length: number;
}

/** Finds how entries come to use a subject. */
export class ChainFinder {
  private readonly outgoing: UseEdge[][];
  /** A chain from an earlier group is preferred. */
  private readonly groupsOfStarts: number[][];

  constructor(private readonly graph: Pick<CodeGraph, "modules" | "entries" | "edges">) {
    this.outgoing = graph.modules.map(() => []);
    for (const edge of graph.edges) this.outgoing[edge.from].push(edge);
    // Modules that no entry leads to, such as polyfills that a bundler injects, start chains of their own.
    const imported = new Set([...graph.entries, ...graph.edges.map(({ to }) => to)]);
    const all = [...graph.modules.keys()];
    this.groupsOfStarts = [graph.entries, all.filter((module) => !imported.has(module)), all];
  }

  /** One for each module that uses the subject. Shortest first. */
  waysInto(subject: Subject): WayIn[] {
    const stepsInto = this.edgesInto(subject);
    const arrivals = this.searchAround(subject, stepsInto);

    const strongest = new Map<number, UseEdge>();
    for (const edge of stepsInto.keys()) {
      const earlier = strongest.get(edge.from);
      if (!earlier || strengthOf(edge) > strengthOf(earlier)) strongest.set(edge.from, edge);
    }

    const ways = [...strongest.values()].map((edge) => {
      const { group, length } = arrivals.get(edge.from) as Arrival;
      const steps = stepsInto.get(edge) as number[];
      const way: WayIn = {
        importer: steps.at(-2) ?? edge.from,
        isDynamic: Boolean(edge.isDynamic),
        chain: () => chainEndingIn(edge, steps, arrivals),
      };
      return { way, group, length: length + steps.length };
    });
    ways.sort((a, b) => a.group - b.group || a.length - b.length);

    const entries = this.graph.entries.filter((entry) => subject.modules.has(entry));
    const asEntries = entries.map((module): WayIn => ({ isDynamic: false, chain: () => [{ module }] }));
    return [...asEntries, ...ways.map(({ way }) => way)];
  }

  /** The edges that enter a subject from outside, each with the modules that it passes, up to the first one inside. */
  private edgesInto(subject: Subject): Map<UseEdge, number[]> {
    const named = new Set(subject.edges);
    const stepsInto = new Map<UseEdge, number[]>();
    for (const edge of this.graph.edges) {
      if (subject.modules.has(edge.from)) continue;
      const steps = [...(edge.through ?? []), edge.to];
      const firstInside = steps.findIndex((module) => subject.modules.has(module));
      if (firstInside >= 0) stepsInto.set(edge, steps.slice(0, firstInside + 1));
      else if (named.has(edge)) stepsInto.set(edge, steps);
    }
    return stepsInto;
  }

  /** Breadth first from each group of starts in turn. It comes to every module outside the subject. */
  private searchAround(subject: Subject, entering: ReadonlyMap<UseEdge, unknown>): Map<number, Arrival> {
    const arrivals = new Map<number, Arrival>();
    this.groupsOfStarts.forEach((starts, group) => {
      const queue = starts.filter((start) => !subject.modules.has(start) && !arrivals.has(start));
      for (const start of queue) arrivals.set(start, { by: null, group, length: 1 });
      for (const from of queue) {
        const { length } = arrivals.get(from) as Arrival;
        for (const edge of this.outgoing[from]) {
          if (arrivals.has(edge.to) || entering.has(edge)) continue;
          arrivals.set(edge.to, { by: edge, group, length: length + (edge.through?.length ?? 0) + 1 });
          queue.push(edge.to);
        }
      }
    });
    return arrivals;
  }
}

function chainEndingIn(last: UseEdge, lastSteps: readonly number[], arrivals: ReadonlyMap<number, Arrival>): Step[] {
  const earlier: UseEdge[] = [];
  for (let edge = arrivals.get(last.from)?.by; edge; edge = arrivals.get(edge.from)?.by) earlier.push(edge);
  const stepsOf = (edge: UseEdge, following: readonly number[] = []): Step[] => [
    { module: edge.from, edge },
    ...following.map((module) => ({ module })),
  ];
  return [...earlier.reverse().flatMap((edge) => stepsOf(edge, edge.through)), ...stepsOf(last, lastSteps)];
}

/** Of several uses of one package, the one that says most: a real use, at start, on a known line. */
const strengthOf = ({ isForEffects, isDynamic, at }: UseEdge): number =>
  4 * Number(!isForEffects) + 2 * Number(!isDynamic) + Number(Boolean(at));
