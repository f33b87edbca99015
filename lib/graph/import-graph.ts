import type { GraphSink, ModuleNotes } from "../toolchains/toolchain";
import { getOrCreate } from "../util/collections";
import type { SharedBytes } from "./shared-bytes";

export interface ImportEdge {
  /** Indexes into `modules`. */
  from: number;
  to: number;
  isDynamic?: boolean;
}

/** Who imports whom. It may hold modules that left no bytes in the build. */
export interface ImportGraph {
  /** `inferred` is from the imports in the sources' text; the others are the bundler's own word. */
  origin: "stats" | "metafile" | "plugin" | "bundle" | "inferred";
  modules: string[];
  entries: number[];
  edges: ImportEdge[];
  /** By index into `modules`. */
  notes: Record<number, ModuleNotes>;
  /** In bytecode, what leaves only with the last of its users. */
  shared?: SharedBytes;
}

export class GraphBuilder implements GraphSink {
  private readonly indexes = new Map<string, number>();
  private readonly edges = new Map<string, ImportEdge>();
  private readonly entries = new Set<number>();
  private readonly notes: ImportGraph["notes"] = {};

  addEntry(path: string): void {
    this.entries.add(this.indexOf(path));
  }

  /** An import that is both static and dynamic is static. */
  addImport(importer: string, imported: string, isDynamic: boolean): void {
    const [from, to] = [this.indexOf(importer), this.indexOf(imported)];
    const key = `${from} ${to}`;
    if (from !== to && !(isDynamic && this.edges.has(key)))
      this.edges.set(key, { from, to, ...(isDynamic && { isDynamic }) });
  }

  addNotes(path: string, notes: ModuleNotes): void {
    if (Object.keys(notes).length) this.notes[this.indexOf(path)] = { ...this.notes[this.indexOf(path)], ...notes };
  }

  /** False for stats that were written without reasons. */
  get hasImports(): boolean {
    return this.edges.size > 0;
  }

  finish(origin: ImportGraph["origin"]): ImportGraph {
    return {
      origin,
      modules: [...this.indexes.keys()],
      entries: [...this.entries],
      edges: [...this.edges.values()],
      notes: this.notes,
    };
  }

  private indexOf(path: string): number {
    return getOrCreate(this.indexes, path, () => this.indexes.size);
  }
}
