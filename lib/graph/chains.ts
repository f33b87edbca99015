import type { CodeGraph, UseEdge } from "./code-graph";
import type { Subject } from "./subject";

/** A way from an entry to a subject. */
export interface Chain {
  /** With the barrels on the way. */
  modules: number[];
  /** By place in `modules`, the edge that leaves there. A barrel and the last module have none. */
  edges: (UseEdge | undefined)[];
}

/** Finds how entries come to use a subject. */
export class ChainFinder {
  private readonly outgoing: UseEdge[][];
  private readonly starts: number[][];

  constructor(private readonly graph: Pick<CodeGraph, "modules" | "entries" | "edges">) {
    this.outgoing = graph.modules.map(() => []);
    for (const edge of graph.edges) this.outgoing[edge.from].push(edge);
    // Modules that no entry leads to, such as polyfills that a bundler injects, start chains of their own.
    const imported = new Set([...graph.entries, ...graph.edges.map(({ to }) => to)]);
    const all = [...graph.modules.keys()];
    this.starts = [graph.entries, all.filter((module) => !imported.has(module)), all];
  }

  /** One for each module that uses the subject, and each copy of a package that it uses. Shortest first. */
  chainsTo(subject: Subject): Chain[] {
    const { modules: inside } = subject;
    const named = new Set(subject.edges);
    const entersAt = (edge: UseEdge): number => {
      const steps = [...(edge.through ?? []), edge.to];
      const first = steps.findIndex((module) => inside.has(module));
      return first < 0 && named.has(edge) ? steps.length - 1 : first;
    };
    const { cameBy, groupOf } = this.searchAround((edge) => entersAt(edge) >= 0, inside);

    const waysIn = new Map<number, UseEdge>();
    for (const edge of this.graph.edges) {
      const earlier = waysIn.get(edge.from);
      const isBetter = !earlier || strengthOf(edge) > strengthOf(earlier);
      if (!inside.has(edge.from) && entersAt(edge) >= 0 && isBetter) waysIn.set(edge.from, edge);
    }
    const chains = [...waysIn.values()].map((last): Chain => {
      const edges = [last];
      for (let edge; (edge = cameBy.get(edges[0].from));) edges.unshift(edge);
      const steps = edges.flatMap((edge) => [
        edge.from,
        ...(edge.through ?? []).slice(0, edge === last ? entersAt(last) : undefined),
      ]);
      const end = [...(last.through ?? []), last.to][entersAt(last)];
      return { modules: [...steps, end], edges: steps.map((module) => edges.find(({ from }) => from === module)) };
    });
    const entries = this.graph.entries.filter((entry) => inside.has(entry));
    const rankOf = ({ modules }: Chain): number =>
      (groupOf.get(modules[0]) ?? 0) * this.outgoing.length + modules.length;
    return [...entries.map((entry) => ({ modules: [entry], edges: [] })), ...chains].sort(
      (a, b) => rankOf(a) - rankOf(b),
    );
  }

  /** Breadth first from each group of starts in turn, never entering the subject. */
  private searchAround(
    enters: (edge: UseEdge) => boolean,
    inside: ReadonlySet<number>,
  ): { cameBy: Map<number, UseEdge | null>; groupOf: Map<number, number> } {
    const cameBy = new Map<number, UseEdge | null>();
    const groupOf = new Map<number, number>();
    this.starts.forEach((starts, group) => {
      const queue = starts.filter((start) => !inside.has(start) && !cameBy.has(start));
      for (const start of queue) {
        cameBy.set(start, null);
        groupOf.set(start, group);
      }
      for (const from of queue) {
        for (const edge of this.outgoing[from]) {
          if (cameBy.has(edge.to) || enters(edge)) continue;
          cameBy.set(edge.to, edge);
          queue.push(edge.to);
        }
      }
    });
    return { cameBy, groupOf };
  }
}

/** Of several uses of one package, the one that says most: a real use, at start, on a known line. */
const strengthOf = ({ isForEffects, isDynamic, at }: UseEdge): number =>
  4 * Number(!isForEffects) + 2 * Number(!isDynamic) + Number(Boolean(at));
