import { groupBy } from "../../util/collections";
import { type LinkKind, NONE, type UnitList } from "./unit";

/** Something that can be imported: a chunk that is an ES module, or a module in a table. */
export interface Exporter {
  /** Its file, or the wrapper around its code. */
  unit: number;
  exports: Map<string, number>;
  /** The `module` unit of the last module in it, which imports the others that were hoisted into it. */
  root: number;
  registry?: string;
  namespace?: number;
}

/** A file by its index, or a module of a table by its id. */
export type Address = { file: number } | { id: string; registry?: string };

/** `code` is the wrapper alone, `effects` all that importing it runs, and `all` every export too. */
export type Wanted = { name: string } | "code" | "effects" | "all";

interface Request {
  from: number;
  to: Address;
  wanted: Wanted;
  kind: LinkKind;
}

/** Holds references that lead out of a file or a module's wrapper, until all files have been read. */
export class Linker {
  private readonly files = new Map<number, Exporter>();
  /** In the order in which they were read. */
  private readonly modules: { id: string; exporter: Exporter }[] = [];
  private readonly requests: Request[] = [];

  constructor(private readonly units: UnitList) {}

  define(address: Address, exporter: Exporter): void {
    if ("file" in address) this.files.set(address.file, exporter);
    else this.modules.push({ id: address.id, exporter });
  }

  /** For a file whose exports are not known. */
  defineWholeFile(file: number): void {
    this.define({ file }, { unit: file, exports: new Map(), root: NONE });
  }

  request(from: number, to: Address, wanted: Wanted, kind: LinkKind): void {
    this.requests.push({ from, to, wanted, kind });
  }

  /** Forgets all that the units from `count` on define and ask for. */
  truncate(count: number): void {
    while ((this.requests.at(-1)?.from ?? NONE) >= count) this.requests.pop();
    while ((this.modules.at(-1)?.exporter.unit ?? NONE) >= count) this.modules.pop();
  }

  roots(): number[] {
    const exporters = [...this.files.values(), ...this.modules.map(({ exporter }) => exporter)];
    return exporters.map(({ root }) => root).filter((root) => root !== NONE);
  }

  linkAll(): void {
    const find = this.finder();
    for (const { from, to, wanted, kind } of this.requests) {
      for (const exporter of find(to, this.units.all[from].file))
        for (const target of this.targetsIn(exporter, wanted)) this.units.link(from, target, kind);
    }
  }

  /** A bundler may copy a module into several chunks, and two runtimes in one build may use the same ids. */
  private finder(): (address: Address, fromFile: number) => Exporter[] {
    const byId = groupBy(this.modules, ({ id }) => id);
    const byFileAndId = groupBy(this.modules, ({ id, exporter }) => `${this.units.all[exporter.unit].file} ${id}`);
    return (address, fromFile) => {
      if ("file" in address) return [this.files.get(address.file) ?? []].flat();
      const inFile = byFileAndId.get(`${fromFile} ${address.id}`);
      if (inFile) return inFile.map(({ exporter }) => exporter);
      const all = byId.get(address.id)?.map(({ exporter }) => exporter) ?? [];
      return all.filter(({ registry }) => !registry || !address.registry || registry === address.registry);
    };
  }

  private targetsIn(exporter: Exporter, wanted: Wanted): number[] {
    const { unit, exports, root } = exporter;
    if (wanted === "code") return [unit];
    const named = typeof wanted === "object" ? exports.get(wanted.name) : undefined;
    if (named !== undefined) return [named];
    if (wanted !== "effects" && exports.size) return [unit, this.namespaceOf(exporter)];
    // CommonJS declares no exports. All of its code is kept for its effects.
    return root === NONE ? [unit] : [unit, root];
  }

  private namespaceOf(exporter: Exporter): number {
    if (exporter.namespace === undefined) {
      exporter.namespace = this.units.addInside(exporter.unit, "namespace", NONE);
      for (const unit of exporter.exports.values()) this.units.link(exporter.namespace, unit);
    }
    return exporter.namespace;
  }
}
