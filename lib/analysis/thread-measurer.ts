import { type BuildFile, fileInMemory } from "../formats/build-file";
import type { PairedBy } from "../report/types";
import { type MapLimits, setMapLimits } from "../sourcemap/limits";
import { readGeneratedFile } from "./generated-file";
import { BuildHashes } from "./hash-mentions";
import { loadMap } from "./load-map";
import { MapLibrary } from "./map-library";
import type { MeasuredFile } from "./measure";
import { measureFile } from "./measure-file";

/** All that another thread is told of a build. */
export interface BuildOutline {
  shipped: string[];
  maps: string[];
  mapLimits: MapLimits;
}

export interface FileJob {
  path: string;
  bytes: Uint8Array;
  /** Null for an inline map. */
  map: { path: string; size: number; content: Uint8Array | NonNullable<BuildFile["location"]> } | null;
  pairedBy: PairedBy;
}

export interface ThreadHost {
  gzip(bytes: Uint8Array): Promise<Uint8Array>;
  fileAt(path: string, location: string | Blob, size: number): BuildFile;
}

/** A map that a chain may lead to. Following the chain fails here, and so is left to the thread that has all files. */
const outOfReach = (path: string): BuildFile => ({
  path,
  size: 0,
  read: () => Promise.reject(new Error(`${path} was not handed to this thread.`)),
});

/** The other side of `MeasuringThreads`. */
export class ThreadMeasurer {
  private library = new MapLibrary([]);
  private hashes = new BuildHashes(new Set());
  private lastJob: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: ThreadHost) {}

  async prepare({ shipped, maps, mapLimits }: BuildOutline): Promise<void> {
    const paths = new Set(shipped);
    setMapLimits(mapLimits);
    this.library = new MapLibrary(maps.map(outOfReach), paths);
    this.hashes = new BuildHashes(paths);
  }

  /** One at a time, however many have been asked for. */
  measure(job: FileJob): Promise<MeasuredFile> {
    const measuring = this.lastJob.then(() => this.measureNow(job));
    this.lastJob = measuring.catch(() => {});
    return measuring;
  }

  private async measureNow({ path, bytes, map, pairedBy }: FileJob): Promise<MeasuredFile> {
    const generated = readGeneratedFile(path, bytes);
    const mapFile = map && this.fileOf(map);
    const loaded = await loadMap(generated, mapFile, this.library, { isForSizes: true });
    const context = { hashes: this.hashes, library: this.library, hasSiblings: true };
    return measureFile(generated, { mapFile, pairedBy }, loaded, context, this.host.gzip(bytes));
  }

  private fileOf({ path, size, content }: NonNullable<FileJob["map"]>): BuildFile {
    return content instanceof Uint8Array ? fileInMemory(path, content) : this.host.fileAt(path, content, size);
  }
}
