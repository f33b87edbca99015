import type { BuildFile } from "../formats/build-file";
import type { Report, ReportFile } from "../report/types";
import { decodeDataUrl } from "../sourcemap/comments";
import { sourceText } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import { Build, type Manifest } from "../toolchains/build";
import { isPiece } from "../toolchains/list";
import { unique } from "../util/collections";
import { foldersAbove } from "../util/folders";
import { InputError } from "../util/input-error";
import { plainFilesOf } from "./compressed";
import { withContainersOpened } from "./containers";
import { type GeneratedFile, readGeneratedFile } from "./generated-file";
import { type Host, webHost } from "./host";
import { type LoadedMap, loadMap } from "./load-map";
import { MapLibrary } from "./map-library";
import { withDataSpans } from "./measure-strays";
import { ModuleNamer } from "./module-names";

export interface OpenedFile {
  entry: ReportFile;
  /** Empty if the build has only the map. */
  generated: GeneratedFile;
  loaded: LoadedMap | null;
  /** The map, unless it is unreadable or belongs to other code. */
  map: SourceMap | null;
}

// Opened files hold their maps, so keep only as many as stepping between a few needs.
const KEPT_BYTES = 200e6;

/** Goes back from a report to the files behind it, reading only those that are asked about. */
export class BuildReader {
  /** Names sources as the report does. */
  readonly namer: ModuleNamer;
  private readonly files: Map<string, BuildFile>;
  private readonly library: MapLibrary;
  private readonly opened = new Map<string, { file: Promise<OpenedFile>; size: number }>();
  private openedBytes = 0;
  private readonly entries: Map<string, ReportFile>;
  private readonly containers = new Map<BuildFile, Map<string, BuildFile>>();
  private amend: ((map: SourceMap) => Promise<unknown>) | undefined;

  constructor(
    readonly report: Report,
    files: readonly BuildFile[],
    /** Needed for the files of a build that keeps them only compressed. */
    host: Host = webHost,
  ) {
    this.namer = new ModuleNamer(report);
    this.entries = new Map(report.files.map((file) => [file.path, file]));
    this.files = new Map(files.map((file) => [file.path, file]));
    for (const file of plainFilesOf(report.leftOut, this.files, host)) this.files.set(file.path, file);
    this.library = new MapLibrary(
      unique(report.files.flatMap(({ map }) => map?.through ?? [])).flatMap((path) => this.fileAt(path) ?? []),
    );
  }

  /** As they were given. */
  get allFiles(): BuildFile[] {
    return [...this.files.values()].filter((file) => !file.compressedIn);
  }

  /** A file's row in the report. */
  entryAt(path: string): ReportFile | undefined {
    return this.entries.get(path);
  }

  fileAt(path: string | null | undefined): BuildFile | null {
    return this.files.get(path ?? "") ?? null;
  }

  /** The files that the report leaves out, so that the manifests among them can be read again. */
  manifests(): Build {
    const manifests = this.report.leftOut.flatMap(({ path, kind }): Manifest[] => {
      const file = this.fileAt(path);
      return file ? [{ file, kind }] : [];
    });
    return new Build([], manifests, new Set(this.files.keys()));
  }

  async open(path: string): Promise<OpenedFile> {
    const entry = this.entryAt(path);
    if (!entry) throw new InputError(`This build has no file ${path}.`);
    const kept = this.opened.get(path) ?? {
      file: this.read(entry),
      size: entry.bytes + (isPiece(path) ? entry.bytes : (this.fileAt(entry.map?.path)?.size ?? 0)),
    };
    this.close(path);
    // The map is in order of use, so those that were asked for longest ago go first.
    if (this.openedBytes + kept.size > KEPT_BYTES) {
      for (const other of this.opened.keys()) {
        this.close(other);
        if (this.openedBytes + kept.size <= KEPT_BYTES) break;
      }
    }
    this.opened.set(path, kept);
    this.openedBytes += kept.size;
    kept.file.catch(() => this.close(path));
    return kept.file;
  }

  private close(path: string): void {
    this.openedBytes -= this.opened.get(path)?.size ?? 0;
    this.opened.delete(path);
  }

  /** From now on, every map that is read passes through `amend` first. */
  amendMaps(amend: (map: SourceMap) => Promise<unknown>): void {
    this.amend = amend;
    this.opened.clear();
    this.openedBytes = 0;
  }

  /** The original text of a source of a file's map, or null if the map leaves it out. */
  async sourceText(path: string, sourceIndex: number): Promise<string | null> {
    const source = (await this.open(path)).loaded?.map?.sources[sourceIndex];
    return source ? sourceText(source) : null;
  }

  /** A file's map as it was uploaded. */
  async mapBytes(path: string): Promise<Uint8Array> {
    const { entry, generated } = await this.open(path);
    if (!entry.map) throw new InputError(`${path} has no map.`);
    return this.fileAt(entry.map.path)?.read() ?? decodeDataUrl(generated.links.mapUrl ?? "");
  }

  private async insideContainer(path: string): Promise<BuildFile | null> {
    const holder = foldersAbove(path).flatMap((folder) => this.fileAt(folder) ?? [])[0];
    if (!holder) return null;
    const unpack = async (): Promise<Map<string, BuildFile>> =>
      new Map((await withContainersOpened([holder])).map((file) => [file.path, file]));
    const inside = this.containers.get(holder) ?? (await unpack());
    this.containers.set(holder, inside);
    return inside.get(path) ?? null;
  }

  private async read(entry: ReportFile): Promise<OpenedFile> {
    const file =
      this.report.basis === "files" ? (this.fileAt(entry.path) ?? (await this.insideContainer(entry.path))) : null;
    const mapFile = this.fileAt(entry.map?.path);
    const read = readGeneratedFile(entry.path, (await file?.read()) ?? new Uint8Array());
    // The report says who owns the data that the map leaves out, as finding that can take the whole build.
    const generated: GeneratedFile = {
      ...read,
      kind: entry.kind,
      layOut: (map, gapReason) => withDataSpans(read.layOut(map, gapReason), entry.dataSpans ?? []),
    };

    const loaded = entry.map ? await loadMap(file && generated, mapFile, this.library) : null;
    if (loaded?.map) await this.amend?.(loaded.map);
    return { entry, generated, loaded, map: loaded?.outcome.status === "used" ? loaded.map : null };
  }
}
