// Plays a bundler's part on the graph. Removing drops single declarations. Deferring moves whole modules, so one that
// the rest still needs stays, with all that ships of it.
import type { Report } from "../report/types";
import { getOrCreate } from "../util/collections";
import { type CodeGraph, Conduits, type UseEdge } from "./code-graph";
import { NONE } from "./units/unit";

/** By unit, 1 for those that are in the set. */
export type UnitSet = Uint8Array;

/** What is taken out of a graph. */
export interface Cut {
  modules?: ReadonlySet<number>;
  units?: ReadonlySet<number>;
  /** Imports to drop while both of their modules stay, as when a barrel between them goes. */
  edges?: readonly UseEdge[];
}

export interface Edit {
  remove?: Cut;
  defer?: Cut;
  /** References to add, by the unit that gets them. */
  add?: ReadonlyMap<number, readonly number[]>;
}

/** A cut as the search needs it. */
interface Barrier {
  isBlocked: UnitSet;
  /** By unit, its references that are gone. */
  dropped: Map<number, Set<number>>;
}

/** What loading some files at start comes to, before any edit. */
interface Start {
  isIncluded: Uint8Array;
  units: number[];
  /** What no static import among these files leads to: their top levels, and routes that a router imports on demand. */
  starts: number[];
  isLoaded: UnitSet;
}

export class Simulator {
  readonly conduits: Conduits;
  /** By `module` unit, the units of that module in that file. */
  readonly members = new Map<number, number[]>();
  private readonly byFile: number[][];
  private readonly starts = new Map<string, Start>();

  constructor(
    readonly report: Report,
    readonly graph: CodeGraph,
  ) {
    this.conduits = new Conduits(graph.units);
    this.byFile = report.files.map(() => []);
    graph.units.forEach(({ file, module, holder, role }, index) => {
      this.byFile[file].push(index);
      if (module !== NONE && role !== "module") getOrCreate(this.members, holder, () => []).push(index);
    });
  }

  get initialFiles(): number[] {
    return [...this.report.files.keys()].filter((file) => this.report.files[file].load === "initial");
  }

  /** Applies an edit. Ask the result what leaves the build, and what leaves any set of files that load at start. */
  run({ remove = {}, defer = {}, add }: Edit): { gone: number[]; leaving(files: readonly number[]): number[] } {
    const { units, roots } = this.graph;
    const removal = this.barrierOf(remove);
    const isAlive = this.search(roots, removal, (index, visit) => {
      for (const next of units[index].loads ?? []) visit(next);
      for (const next of add?.get(index) ?? []) visit(next, true);
    });
    const gone = this.byFile.flatMap((all) => this.leavingOf(all, (index) => !isAlive[index]));

    const both = this.barrierOf(defer, removal);
    for (const index of gone) both.isBlocked[index] = 1;
    const leaving = (files: readonly number[]): number[] => {
      const before = this.startOf(files);
      const isLoaded = this.load(before, both, add);
      const leaves = (index: number): boolean => !isAlive[index] || (before.isLoaded[index] === 1 && !isLoaded[index]);
      return files.flatMap((file) => this.leavingOf(this.byFile[file], leaves));
    };
    return { gone, leaving };
  }

  /** The units that are loaded at start because something at start imports their modules. */
  neededIn(files: readonly number[]): UnitSet {
    return this.startOf(files).isLoaded;
  }

  startsOf(files: readonly number[]): number[] {
    return this.startOf(files).starts;
  }

  /** A file goes altogether, with its wrapper and comments, once none of its modules is left. */
  private leavingOf(inFile: readonly number[], leaves: (index: number) => boolean): number[] {
    const ofModules = inFile.filter((index) => this.graph.units[index].module !== NONE);
    return ofModules.length && ofModules.every(leaves) ? [...inFile] : inFile.filter(leaves);
  }

  private startOf(files: readonly number[]): Start {
    return getOrCreate(this.starts, files.join(), () => {
      const { units } = this.graph;
      const isIncluded = new Uint8Array(this.byFile.length);
      for (const file of files) isIncluded[file] = 1;
      const start = { isIncluded, units: files.flatMap((file) => this.byFile[file]), starts: [...files] };
      for (const open = this.barrierOf({}); ;) {
        const isLoaded = this.load(start, open);
        const routes = start.units
          .flatMap((index) => (isLoaded[index] && units[index].loads) || [])
          .filter((index) => isIncluded[units[index].file] && !isLoaded[index] && !start.starts.includes(index));
        if (!routes.length) return { ...start, isLoaded };
        start.starts.push(...routes);
      }
    });
  }

  private load({ starts, isIncluded }: Omit<Start, "isLoaded">, barrier: Barrier, add?: Edit["add"]): UnitSet {
    const { units } = this.graph;
    return this.search(
      starts,
      barrier,
      (index, visit) => {
        for (const next of this.members.get(index) ?? units[index].ties ?? []) visit(next);
        for (const next of add?.get(index) ?? []) visit(next, true);
      },
      (index) => isIncluded[units[index].file] === 1,
    );
  }

  /** Follows static references and holders, and whatever else `more` visits. */
  private search(
    starts: readonly number[],
    { isBlocked, dropped }: Barrier,
    more: (index: number, visit: (next: number, isAdded?: boolean) => void) => void,
    isInside: (index: number) => boolean = () => true,
  ): UnitSet {
    const { units } = this.graph;
    const isReached = new Uint8Array(units.length);
    const queue: number[] = [];
    let skipped: Set<number> | undefined;
    const visit = (next: number, isAdded: boolean = false): void => {
      if (isReached[next] || isBlocked[next] || (!isAdded && skipped?.has(next)) || !isInside(next)) return;
      isReached[next] = 1;
      queue.push(next);
    };
    for (const start of starts) visit(start);
    for (const index of queue) {
      const { uses, holder } = units[index];
      skipped = dropped.size ? dropped.get(index) : undefined;
      for (const next of uses) visit(next);
      if (holder !== NONE) visit(holder);
      more(index, visit);
    }
    return isReached;
  }

  private barrierOf({ modules, units: blocked = new Set(), edges = [] }: Cut, besides?: Barrier): Barrier {
    const { units } = this.graph;
    const isBlocked = besides?.isBlocked.slice() ?? new Uint8Array(units.length);
    if (modules?.size) units.forEach(({ module }, index) => (isBlocked[index] |= Number(modules.has(module))));
    for (const index of blocked) isBlocked[index] = 1;

    const dropped = new Map([...(besides?.dropped ?? [])].map(([index, targets]) => [index, new Set(targets)]));
    const unused = new Map<number, Set<number>>();
    for (const { from, to } of edges) getOrCreate(unused, from, () => new Set<number>()).add(to);
    for (const [index, { module, uses, loads = [] }] of unused.size ? units.entries() : []) {
      const targets = unused.get(module);
      for (const next of targets ? [...uses, ...loads] : []) {
        const ends = Object.values(this.conduits.behind(next)).flat();
        if (ends.length && ends.every((end) => targets?.has(units[end].module)))
          getOrCreate(dropped, index, () => new Set<number>()).add(next);
      }
    }
    return { isBlocked, dropped };
  }
}
