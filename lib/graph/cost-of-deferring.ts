import { totalOf } from "../report/sizes";
import type { Sizes } from "../report/types";
import { getOrCreate, groupBy, reachable, unique } from "../util/collections";
import type { CodeGraph, UseEdge } from "./code-graph";

/** `123(e, t, n) { n.d(t, { A: () => r }); … }`, and `r = n(123)` with its `(0, r.A)`, once minified. */
const WRAPPER_BYTES = 30;
const REQUEST_BYTES = 12;
/** What gzip leaves of that. Ids compress badly. */
const GZIP_RATIO = 0.38;

/** What the bundler adds at start when some units move into a chunk of their own. */
export class CostOfDeferring {
  private hoisting: Hoisting | undefined;
  /** Most routes lose the same modules. */
  private readonly tableBytes = new Map<string, number>();

  constructor(private readonly graph: CodeGraph) {}

  of(moved: readonly number[]): Sizes {
    const { units, loader, tablesSharedModules } = this.graph;
    const homes = moved.map((index) => units[index]).filter(({ role }) => role === "module");
    if (!homes.length) return totalOf([]);
    const bytes = tablesSharedModules ? this.tableBytesOf(unique(homes.map(({ module }) => module))) : 0;
    return totalOf([loader ?? totalOf([]), { bytes, gzip: Math.round(bytes * GZIP_RATIO) }]);
  }

  private tableBytesOf(movers: readonly number[]): number {
    const hoisting = (this.hoisting ??= new Hoisting(this.graph));
    return getOrCreate(this.tableBytes, movers.join(), () => Math.max(0, hoisting.bytesAddedBy(new Set(movers))));
  }
}

/**
 * A module is hoisted into another, its host, only if all of its importers are. So one that a new chunk uses gets a
 * wrapper in the table of modules, and then so does all that it shares with the rest.
 */
class Hoisting {
  /** By module, its place in an order that has importers first. */
  private readonly places: Map<number, number>;
  private readonly importers: Map<number, UseEdge[]>;
  private readonly imports: Map<number, UseEdge[]>;
  /** By module, the unit around it in the build as it is. */
  private readonly holders = new Map<number, number>();
  /** CommonJS has a wrapper wherever it goes. */
  private readonly wrapped = new Set<number>();
  /** Before anything moves. A module in the table is its own host. */
  private readonly hosts = new Map<number, number>();

  constructor({ edges, units, entries }: CodeGraph) {
    this.places = new Map(importersFirst(entries, edges).map((module, place) => [module, place]));
    this.importers = groupBy(edges, ({ to }) => to);
    this.imports = groupBy(edges, ({ from }) => from);
    for (const { role, module, holder } of units) {
      if (role === "module") this.holders.set(module, holder);
      if (role === "wrapper") this.wrapped.add(module);
    }
    for (const module of this.places.keys()) {
      const hosts = this.hostsOfImporters(module, (importer) => this.hosts.get(importer));
      const isHoisted = hosts.length === 1 && !this.isInTable(module);
      this.hosts.set(module, isHoisted ? hosts[0] : module);
    }
  }

  /** In the wrappers and requests of the modules that stay. */
  bytesAddedBy(movers: ReadonlySet<number>): number {
    const hostsAfter = new Map<number, number>();
    const hostBefore = (module: number): number | undefined => this.hosts.get(module);
    const hostAfter = (module: number): number | undefined => hostsAfter.get(module) ?? this.hosts.get(module);
    let bytes = 0;
    for (const module of this.affectedBy(movers)) {
      const wasHoisted = hostBefore(module) !== module;
      const isCounted = !movers.has(module) && !this.wrapped.has(module);
      if (!wasHoisted && !isCounted) continue;

      const hosts = this.hostsOfImporters(module, hostAfter);
      const crossesChunks = this.importersOf(module).some((importer) => movers.has(importer) !== movers.has(module));
      const isHoisted = wasHoisted && hosts.length === 1 && !crossesChunks;
      hostsAfter.set(module, isHoisted ? hosts[0] : module);
      if (!isCounted) continue;
      if (!isHoisted) bytes += bytesInTable(hosts, movers);
      if (!wasHoisted) bytes -= bytesInTable(this.hostsOfImporters(module, hostBefore), movers);
    }
    return bytes;
  }

  /** Importers first. A module in the table stays its own host, so nothing changes for those behind it. */
  private affectedBy(movers: ReadonlySet<number>): number[] {
    const passesOn = (module: number): boolean => movers.has(module) || this.hosts.get(module) !== module;
    const importsOf = (module: number): number[] => this.imports.get(module)?.map(({ to }) => to) ?? [];
    const affected = reachable(movers, (module) => (passesOn(module) ? importsOf(module) : []));
    return [...affected].filter((module) => this.places.has(module)).sort((a, b) => this.placeOf(a) - this.placeOf(b));
  }

  /** An importer that comes later is in a cycle with it, and does not count. */
  private hostsOfImporters(module: number, hostOf: (importer: number) => number | undefined): number[] {
    const earlier = this.importersOf(module).filter((importer) => this.placeOf(importer) < this.placeOf(module));
    return unique(earlier.flatMap((importer) => hostOf(importer) ?? []));
  }

  private isInTable(module: number): boolean {
    return this.importersOf(module).some((importer) => this.holders.get(importer) !== this.holders.get(module));
  }

  private importersOf(module: number): number[] {
    return this.importers.get(module)?.map(({ from }) => from) ?? [];
  }

  private placeOf(module: number): number {
    return this.places.get(module) ?? Infinity;
  }
}

/** A module's wrapper, and a request for it in each host that stays. */
const bytesInTable = (hosts: readonly number[], movers: ReadonlySet<number>): number =>
  WRAPPER_BYTES + REQUEST_BYTES * hosts.filter((host) => !movers.has(host)).length;

/** Reverse post-order, in which a module follows all its importers but those in a cycle with it. */
function importersFirst(entries: readonly number[], edges: readonly UseEdge[]): number[] {
  const outgoing = groupBy(edges, ({ from }) => from);
  const order: number[] = [];
  const seen = new Set(entries);
  for (const stack = [...entries]; stack.length;) {
    const module = stack[stack.length - 1];
    const next = outgoing.get(module)?.pop()?.to;
    if (next === undefined) {
      order.push(module);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push(next);
    }
  }
  return order.reverse();
}
