import { packageAt } from "../report/package-path";
import type { Report } from "../report/types";
import type { SplittingHabits } from "../toolchains/toolchain";
import { getOrCreate } from "../util/collections";
import type { Gap } from "./code-graph";
import type { ImportEdge, ImportGraph } from "./import-graph";
import { NO_STATEMENTS, type Statements } from "./statements";
import { NONE, UnitList } from "./units/unit";

/** A code graph while it is being made. */
export class Draft {
  readonly units = new UnitList();
  readonly modules: string[] = [];
  readonly gaps: Gap[] = [];
  /** By module: the imports that the sources or the bundler declare, whether or not anything of them is used. */
  readonly imports: ImportEdge[][] = [];
  readonly importers: ImportEdge[][] = [];
  readonly statements: Statements[] = [];
  /** The names that a module's source declares and exports. */
  readonly exports = new Map<number, string[]>();
  /** How the bundler makes chunks, if it is known to differ from the usual. */
  splitting: SplittingHabits | undefined;
  /** The files that were not cut, so that each of their modules is one unit. */
  readonly uncut = new Set<number>();
  /** The files that coverage tells of. */
  readonly covered = new Set<number>();
  /** The `module` units with which a file or a module of a table ends. */
  readonly scopeRoots = new Set<number>();
  private readonly indexes = new Map<string, number>();
  private readonly packageRoots: (string | undefined)[] = [];

  /** The first units are the report's files, in order, and the first modules are those of `declared`. */
  constructor(
    readonly report: Report,
    readonly declared: ImportGraph,
  ) {
    report.files.forEach((_, file) => this.units.add("file", file, NONE, NONE));
    for (const path of declared.modules) this.moduleAt(path);
    for (const edge of declared.edges) this.declare(edge);
  }

  moduleAt(path: string): number {
    return getOrCreate(this.indexes, path, () => {
      this.imports.push([]);
      this.importers.push([]);
      this.statements.push(NO_STATEMENTS);
      this.packageRoots.push(packageAt(path)?.root);
      return this.modules.push(path) - 1;
    });
  }

  /** The copy of the package that a module is in; undefined for the project's own. */
  packageRootOf(module: number): string | undefined {
    return this.packageRoots[module];
  }

  homesOf(module: number): number[] {
    return this.units.homes.get(module) ?? [];
  }

  declare(edge: ImportEdge): void {
    this.imports[edge.from].push(edge);
    this.importers[edge.to].push(edge);
  }

  /** Gives each module of a file one unit, of the size that the report has for it. */
  addUncut(file: number): void {
    const { units } = this;
    const { modules, bytes, gzip } = this.report.files[file];
    const rest = Object.assign(units.all[file], { bytes, gzip });
    this.uncut.add(file);
    for (const module of modules) {
      const unit = units.all[units.addInside(file, "effect", this.moduleAt(module.path))];
      Object.assign(unit, { bytes: module.bytes, gzip: module.gzip });
      rest.bytes -= module.bytes;
      rest.gzip -= module.gzip;
    }
  }
}
