import type { Sizes } from "../report/types";
import { getOrCreate } from "../util/collections";
import type { ImportEdge, ImportGraph } from "./import-graph";
import { isConduit, type Unit } from "./units/unit";

/** Where a source imports something. */
export interface ImportLine {
  line: number;
  specifier: string;
  /** The statement. It is left out for someone who may not read the sources. */
  text?: string;
}

/** One module's use of another, as the shipped code shows it. */
export interface UseEdge extends ImportEdge {
  /** The barrels between the two, in order, where the sources or stats tell. */
  through?: number[];
  /** It has other ways there than `through`. */
  hasDetour?: boolean;
  /** It uses nothing that the other declares, and has it only for what it runs. */
  isForEffects?: boolean;
  at?: ImportLine;
}

/** Code that could not be followed, so that figures which depend on it are less sure. */
export interface Gap {
  /** The file or manifest. */
  file?: string;
  message: string;
}

/** A build as the declarations in it and their references. As an import graph it has only the imports that are used. */
export interface CodeGraph extends ImportGraph {
  edges: UseEdge[];
  units: Unit[];
  /** The `file` units that stay whatever is removed. */
  roots: number[];
  gaps: Gap[];
  /** What one more `import()` would bring of the bundler's code for loading chunks; null if the bundler is not known. */
  loader: Sizes | null;
  /** The bundler stops hoisting a module once two chunks use it. */
  tablesSharedModules: boolean;
}

/** Sees through the bundler's glue, to the units of modules that a reference is for. */
export class Conduits {
  private readonly known = new Map<number, Ends>();

  constructor(private readonly units: readonly Unit[]) {}

  /** What a unit's own references end at. */
  endsOf(unit: Unit): Ends {
    const [uses, loads] = [new Set<number>(), new Set<number>()];
    const add = (targets: readonly number[], to: Set<number>): void => {
      for (const target of targets) {
        const behind = this.behind(target);
        for (const end of behind.uses) to.add(end);
        for (const end of behind.loads) loads.add(end);
      }
    };
    add(unit.uses, uses);
    add(unit.loads ?? [], loads);
    return { uses: [...uses], loads: [...loads] };
  }

  /** What a reference to a unit ends at: itself, unless it is glue. */
  behind(index: number): Ends {
    const unit = this.units[index];
    if (!isConduit(unit)) return unit.role === "file" ? NO_ENDS : { uses: [index], loads: [] };
    return getOrCreate(this.known, index, () => this.search(index));
  }

  /** Glue can form cycles and long chains, so this keeps its own queue. */
  private search(start: number): Ends {
    const ends: Ends = { uses: [], loads: [] };
    const seen = new Set([start]);
    const lazily: number[] = [];
    const enqueue = (targets: readonly number[], queue: number[]): void => {
      for (const next of targets) {
        if (seen.has(next)) continue;
        seen.add(next);
        queue.push(next);
      }
    };
    const visit = (queue: number[], found: number[]): void => {
      for (const index of queue) {
        const unit = this.units[index];
        if (!isConduit(unit)) {
          if (unit.role !== "file") found.push(index);
          continue;
        }
        enqueue(unit.uses, queue);
        enqueue(unit.loads ?? [], lazily);
      }
    };
    visit([start], ends.uses);
    visit(lazily, ends.loads);
    return ends;
  }
}

/** Units, by whether the way to them is static. */
export interface Ends {
  uses: number[];
  loads: number[];
}

const NO_ENDS: Ends = { uses: [], loads: [] };
