// Plays a bundler's part on the graph. Removing drops single declarations. Deferring moves whole modules, so one that
// the rest still needs stays, with all that ships of it.
import type { Report } from "../report/types";
import { getOrCreate, groupBy } from "../util/collections";
import { type CodeGraph, Conduits, type UseEdge } from "./code-graph";
import { type Barrier, Reach } from "./reach";
import { cutOffInRoutes } from "./route-loads";
import { NONE } from "./units/unit";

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

/** The units that an edit takes away. */
export interface Outcome {
  /** Out of the build. */
  gone: number[];
  /** Out of the initial load. */
  leavingStart(): number[];
  /** Out of what each of some routes loads at start. A route is a list of files. */
  leavingRoutes(routes: readonly (readonly number[])[]): number[][];
}

/** The initial load before any edit. */
export interface InitialLoad {
  /** What no static import leads to: the files' top levels, and routes that a router imports on demand. */
  starts: number[];
  /** The units that are there because something at start imports their modules. */
  needed: Reach;
}

/** An edit costs time in line with what it takes away, so make one and run it many times. */
export class Simulator {
  readonly conduits: Conduits;
  /** By `module` unit, the units of that module in that file. */
  readonly members = new Map<number, number[]>();
  private readonly byFile: Map<number, number[]>;
  private readonly byModule: Map<number, number[]>;
  /** By file, how many of its units are some module's. */
  private readonly ownedCounts: number[];
  private readonly alive: Reach;
  private initial: InitialLoad | undefined;

  constructor(
    private readonly report: Report,
    private readonly graph: CodeGraph,
  ) {
    const { units } = graph;
    this.conduits = new Conduits(units);
    this.byFile = groupBy(units.keys(), (index) => units[index].file);
    this.byModule = groupBy(units.keys(), (index) => units[index].module);
    this.ownedCounts = report.files.map(() => 0);
    units.forEach(({ file, module, holder, role }, index) => {
      if (module === NONE) return;
      this.ownedCounts[file]++;
      if (role !== "module") getOrCreate(this.members, holder, () => []).push(index);
    });
    this.alive = new Reach((index) => this.stepsFrom(index, units[index].loads));
    this.alive.addStarts(graph.roots);
  }

  get initialLoad(): InitialLoad {
    return (this.initial ??= this.findInitialLoad());
  }

  run({ remove = {}, defer = {}, add }: Edit): Outcome {
    const { units } = this.graph;
    const dead = this.alive.cutOffBy({ ...this.barrierOf([remove]), added: add });
    const gone = this.withEmptiedFiles(dead);
    const deadByFile = groupBy(dead, (index) => units[index].file);
    const atStart = (): Barrier => ({ ...this.barrierOf([remove, defer, { units: new Set(gone) }]), added: add });
    return {
      gone,
      leavingStart: () => {
        const deadAtStart = [...dead].filter((index) => this.isInitial(index));
        return this.withEmptiedFiles([...deadAtStart, ...this.initialLoad.needed.cutOffBy(atStart())]);
      },
      leavingRoutes: (routes) =>
        cutOffInRoutes(units, this.loadedWith, routes, atStart()).map((cutOff, route) =>
          this.withEmptiedFiles([...routes[route].flatMap((file) => deadByFile.get(file) ?? []), ...cutOff]),
        ),
    };
  }

  private isInitial(index: number): boolean {
    return this.report.files[this.graph.units[index].file].load === "initial";
  }

  /** Every search follows static references and holders. */
  private stepsFrom(index: number, others: readonly number[] = []): number[] {
    const { uses, holder } = this.graph.units[index];
    return holder === NONE ? uses.concat(others) : uses.concat(holder, others);
  }

  /** A chunk holds whole modules, so a module's members load with it. */
  private readonly loadedWith = (index: number): number[] =>
    this.stepsFrom(index, this.members.get(index) ?? this.graph.units[index].ties);

  private findInitialLoad(): InitialLoad {
    const { units } = this.graph;
    const needed = new Reach(this.loadedWith, (index) => this.isInitial(index));
    const waves: number[][] = [];
    // A file's own unit has the file's index.
    let wave = [...this.report.files.keys()].filter((file) => this.isInitial(file));
    while (wave.length) {
      waves.push(wave);
      const lazy = needed.addStarts(wave).flatMap((index) => units[index].loads ?? []);
      wave = lazy.filter((index) => this.isInitial(index) && !needed.has(index));
    }
    return { starts: waves.flat(), needed };
  }

  /** A file goes altogether, with its wrapper and comments, once none of its modules is left. Gives units by file. */
  private withEmptiedFiles(leaving: Iterable<number>): number[] {
    const { units } = this.graph;
    const sorted = [...new Set(leaving)].sort((a, b) => units[a].file - units[b].file || a - b);
    return [...groupBy(sorted, (index) => units[index].file)].flatMap(([file, inFile]) => {
      const owned = inFile.filter((index) => units[index].module !== NONE).length;
      const isEmptied = owned > 0 && owned === this.ownedCounts[file];
      return isEmptied ? (this.byFile.get(file) ?? []) : inFile;
    });
  }

  private barrierOf(cuts: readonly Cut[]): Barrier {
    const blocked = new Set<number>();
    const dropped = new Map<number, Set<number>>();
    for (const { modules = [], units = [], edges = [] } of cuts) {
      for (const module of modules) for (const index of this.byModule.get(module) ?? []) blocked.add(index);
      for (const index of units) blocked.add(index);
      for (const [from, group] of groupBy(edges, (edge) => edge.from))
        this.dropReferences(from, new Set(group.map(({ to }) => to)), dropped);
    }
    return { blocked, dropped };
  }

  /** Notes the references of one module that lead only to some others. */
  private dropReferences(from: number, to: ReadonlySet<number>, dropped: Map<number, Set<number>>): void {
    const { units } = this.graph;
    for (const index of this.byModule.get(from) ?? []) {
      const { uses, loads = [] } = units[index];
      for (const next of [...uses, ...loads]) {
        const behind = this.conduits.behind(next);
        const ends = [...behind.uses, ...behind.loads];
        if (ends.length && ends.every((end) => to.has(units[end].module)))
          getOrCreate(dropped, index, () => new Set<number>()).add(next);
      }
    }
  }
}
