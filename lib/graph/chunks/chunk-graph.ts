import type { Entry, Report, ReportFile } from "../../report/types";
import { getOrCreate, groupBy, groupByEach, maxBy } from "../../util/collections";
import type { CodeGraph } from "../code-graph";
import { type ChunkLink, isChunk, linksBetweenChunks } from "./chunk-links";
import { EntryPages } from "./entry-pages";

/** By chunk, the round trip in which it arrives. The first is the one after the page's own. */
export type Trips = Map<ReportFile, number>;

export interface Start {
  trips: Trips;
  depth: number;
  /** The build has no page for it. One that preloads its chunks would need fewer trips. */
  isUpperBound: boolean;
}

const deepestOf = (trips: Trips): number => maxBy(trips.values(), (trip) => trip) ?? 0;

/** How a build's chunks lead to each other, who shares them, and how many round trips each is away. */
export class ChunkGraph {
  readonly chunks: ReportFile[];
  readonly links: ChunkLink[];
  private readonly pages: EntryPages;
  private readonly hasLoader: boolean;
  private readonly byPath: Map<string, ReportFile>;
  private readonly outgoing: Map<ReportFile, ChunkLink[]>;
  private readonly incoming: Map<ReportFile, ChunkLink[]>;
  private readonly starters: Map<ReportFile, Entry[]>;
  private readonly staticLinks = new Map<ReportFile, ChunkLink[]>();
  private readonly starts = new Map<Entry, Start>();
  private readonly named = new Map<ReportFile, Set<string>>();

  constructor(
    readonly report: Report,
    code: CodeGraph,
  ) {
    this.chunks = report.files.filter(isChunk);
    this.links = linksBetweenChunks(report, code);
    this.pages = new EntryPages(report.files, (page, chunk) => this.names(page, chunk));
    this.hasLoader = this.chunks.some(({ loader }) => loader);
    this.byPath = new Map(report.files.map((file) => [file.path, file]));
    this.outgoing = groupBy(this.links, ({ from }) => from);
    this.incoming = groupBy(this.links, ({ to }) => to);
    this.starters = groupByEach(report.entries, ({ initialFiles }) => this.filesAt(initialFiles));
  }

  linksFrom(file: ReportFile): ChunkLink[] {
    return this.outgoing.get(file) ?? [];
  }

  linksTo(file: ReportFile): ChunkLink[] {
    return this.incoming.get(file) ?? [];
  }

  /** The entries that load it at start. */
  startersOf(file: ReportFile): Entry[] {
    return this.starters.get(file) ?? [];
  }

  startOf(entry: Entry): Start {
    return getOrCreate(this.starts, entry, () => {
      const files = new Set(this.filesAt(entry.initialFiles));
      const links = [...files].flatMap((file) => this.staticLinksFrom(file));
      const imported = new Set(links.filter(({ kind }) => kind === "import").map(({ to }) => to));
      const roots = [...files].filter((file) => !imported.has(file));
      const page = this.pages.pageOf(entry, roots);
      const asked = [...roots, ...[...files].filter((file) => page && this.names(page, file))];
      const trips = this.follow(asked, (file) => files.has(file));
      // Chunks that only import each other have no root, and the page must name one of them.
      for (const file of files) if (!trips.has(file)) trips.set(file, 1);
      const depth = deepestOf(trips);
      return { trips, depth, isUpperBound: depth > 1 && !page };
    });
  }

  /** What one `import()` fetches, counted from when it runs. A loader asks at once for all that its importer names. */
  loadOf({ from, to }: ChunkLink, isThere: (file: ReportFile) => boolean = ({ load }) => load === "initial"): Trips {
    const isMissing = (file: ReportFile): boolean => file !== from && !isThere(file);
    const needed = [...this.follow([to], isMissing).keys()];
    // Behind an import map, or without hashes, its list cannot be seen. But that is what a chunk loader is for.
    const isListHidden = this.hasLoader && !this.names(from, to);
    return this.follow([to, ...needed.filter((file) => isListHidden || this.names(from, file))], isMissing);
  }

  /** The earliest trip of each chunk that some entries can come to load, if every `import()` ran as soon as it could. */
  tripsFrom(entries: readonly Entry[]): Trips {
    const earliest: Trips = new Map();
    /** By the trip after which their code can run. */
    const ready: ReportFile[][] = [];
    const arrive = (trips: Trips, after: number): void => {
      const end = after + deepestOf(trips);
      for (const [file, trip] of trips) {
        if (!earliest.has(file)) (ready[end] ??= []).push(file);
        earliest.set(file, Math.min(after + trip, earliest.get(file) ?? Infinity));
      }
    };
    for (const entry of entries) arrive(this.startOf(entry).trips, 0);
    const atStart = new Set(earliest.keys());
    // A router can load every route, but another route's chunks are not this one's.
    const isElsewhere = (file: ReportFile): boolean => this.startersOf(file).length > 0;
    for (let trip = 1; trip < ready.length; trip++) {
      for (const link of (ready[trip] ?? []).flatMap((file) => this.linksFrom(file))) {
        if (link.kind !== "lazy" || earliest.has(link.to) || isElsewhere(link.to)) continue;
        const trips = this.loadOf(link, (file) => atStart.has(file));
        arrive(trips, trip);
      }
    }
    return earliest;
  }

  /** From the chunks that are asked for first, along static links. Only an import costs a trip. */
  private follow(asked: readonly ReportFile[], isWanted: (file: ReportFile) => boolean): Trips {
    const trips: Trips = new Map();
    for (let trip = 1, wave = new Set(asked); wave.size; trip++) {
      const next = new Set<ReportFile>();
      for (const file of wave) {
        if (trips.has(file) || !isWanted(file)) continue;
        trips.set(file, trip);
        for (const { to, kind } of this.staticLinksFrom(file)) {
          if (kind === "import") next.add(to);
          else wave.add(to);
        }
      }
      wave = next;
    }
    return trips;
  }

  /** A router has a lazy link to every route, which each route's search would have to step over. */
  private staticLinksFrom(file: ReportFile): ChunkLink[] {
    return getOrCreate(this.staticLinks, file, () => this.linksFrom(file).filter(({ kind }) => kind !== "lazy"));
  }

  private names(file: ReportFile, other: ReportFile): boolean {
    return getOrCreate(this.named, file, () => new Set(file.refersTo)).has(other.path);
  }

  private filesAt(paths: readonly string[]): ReportFile[] {
    return paths.flatMap((path) => this.byPath.get(path) ?? []).filter(isChunk);
  }
}
