import type { Sizes } from "../../report/types";
import { getOrCreate } from "../../util/collections";

/**
 * - `file`: what is left of a file around its other units
 * - `module`: no code. It stands for a module in one file, and keeps what the module runs for its effects
 * - `declaration`: a declarator, function or class
 * - `effect`: any other statement, or one expression of a list with commas
 * - `inlined`: the code of one module that a minifier moved into a unit of another
 * - `wrapper`: a whole module in a function, as CommonJS is among hoisted code
 * - `namespace`: the object that `import * as` gives
 * - `glue`: what the bundler wrote to join modules: wrappers, imports and exports
 */
export const ROLES = ["file", "module", "declaration", "effect", "inlined", "wrapper", "namespace", "glue"] as const;
export type Role = (typeof ROLES)[number];

/** Stands for no unit, and for no module. */
export const NONE = -1;

/** The smallest piece of a build that can stay or leave by itself. Units refer to each other by index. */
export interface Unit extends Sizes {
  role: Role;
  /** An index into the report's files. */
  file: number;
  /** An index into the graph's modules, or NONE. */
  module: number;
  /** What must stay as long as it does: its module, or else the wrapper or file around it. A file has NONE. */
  holder: number;
  uses: number[];
  /** What it imports on demand. */
  loads?: number[];
  /** Modules that it holds in its chunk as long as they are in the build, though it uses nothing of them. */
  ties?: number[];
  /** A declaration's name and line in its source, where the map tells. */
  name?: string;
  line?: number;
}

/** A unit while the graph is being made. */
export interface DraftUnit extends Unit {
  /** Those of `uses` that it needs as soon as it runs, and not only in a callback or a branch. */
  needs: number[];
  /** What keeps it if nothing refers to it; by default, its holder. */
  anchor?: number;
  /** Coverage shows that this function was never called. */
  isIdle?: boolean;
}

export type LinkKind = "needs" | "uses" | "loads";

/** The units of a whole build, as they are found. */
export class UnitList {
  readonly all: DraftUnit[] = [];
  /** By module, its `module` unit in each file that has some of it. */
  readonly homes = new Map<number, number[]>();
  private readonly homeByPlace = new Map<string, number>();

  add(role: Role, file: number, module: number, holder: number): number {
    return this.all.push({ role, file, module, holder, bytes: 0, gzip: 0, uses: [], needs: [] }) - 1;
  }

  /** Adds a unit that lies inside `container`, and is held by its module if it has one. */
  addInside(container: number, role: Role, module: number): number {
    const holder = module === NONE ? container : this.homeOf(module, container);
    return this.add(role, this.all[container].file, module, holder);
  }

  private homeOf(module: number, container: number): number {
    const { file } = this.all[container];
    const place = `${file} ${module}`;
    let home = this.homeByPlace.get(place);
    if (home === undefined) {
      home = this.add("module", file, module, container);
      this.homeByPlace.set(place, home);
      getOrCreate(this.homes, module, () => []).push(home);
    }
    return home;
  }

  link(from: number, to: number, kind: LinkKind = "needs"): void {
    if (from === to) return;
    const unit = this.all[from];
    if (kind === "loads") (unit.loads ??= []).push(to);
    else if (unit.uses.at(-1) !== to) unit.uses.push(to);
    if (kind === "needs" && unit.needs.at(-1) !== to) unit.needs.push(to);
  }

  /** Takes back all units from `count` on, which must be those of one file. */
  truncate(count: number): void {
    for (const { role, file, module } of this.all.splice(count)) {
      if (role !== "module") continue;
      this.homeByPlace.delete(`${file} ${module}`);
      this.homes.get(module)?.pop();
    }
  }
}

/** Code of no module, which only passes a reference on. A file passes none on: importing it uses nothing in it. */
export const isConduit = ({ module, role }: Unit): boolean => module === NONE && role !== "file";
