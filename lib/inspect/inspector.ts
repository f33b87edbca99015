import type { BuildReader, OpenedFile } from "../analysis/build-reader";
import { Coverage, readCoverageIn } from "../analysis/coverage";
import type { Host } from "../analysis/host";
import type { ModuleDatum } from "../formats/code";
import type { SourceMap } from "../sourcemap/types";
import { type WriteOptions, writeSourceMap } from "../sourcemap/write";
import { InputError } from "../util/input-error";
import { type GeneratedPage, generatedPage } from "./generated-page";
import { healthOf, type MapHealth } from "./health";
import { heatmapOf } from "./heatmap";
import type { Heatmap, HeatmapMode } from "./heatmap-types";
import { InspectedFile } from "./inspected-file";
import { locate, type Location, type Target } from "./locate";
import { hasText, listSources, type OriginalSource, originalSource, type SourceSummary } from "./original-source";
import { type FoundSources, type SourceFile, SourceFolder } from "./source-folder";
import { zipSources } from "./zip-sources";

/** What the source map view asks about the files of a build. */
export class Inspector {
  private readonly files = new WeakMap<OpenedFile, InspectedFile>();
  private folder: SourceFolder | null = null;

  constructor(
    private readonly reader: BuildReader,
    private readonly host: Host,
  ) {}

  async heatmap(path: string, mode: HeatmapMode): Promise<Heatmap> {
    const file = await this.open(path);
    return heatmapOf(file, mode, {
      gzip: () => this.host.gzip(file.text.bytes),
      usedBytes: () => this.usedBytes(file),
    });
  }

  async page(path: string, index: number, wantsFormat: boolean | null = null): Promise<GeneratedPage> {
    return generatedPage(await this.open(path), index, wantsFormat);
  }

  async sources(path: string): Promise<SourceSummary[]> {
    return listSources(await this.open(path));
  }

  async original(path: string, source: number): Promise<OriginalSource | null> {
    return originalSource(await this.open(path), source);
  }

  async locate(path: string, target: Target, withTwins: boolean = false): Promise<Location> {
    return locate(await this.open(path), target, withTwins);
  }

  /** The largest strings and literals of a module in bytecode; none for other files. */
  async largestData(path: string, modulePath: string): Promise<ModuleDatum[]> {
    const { generated, map } = await this.reader.open(path);
    return generated.largestDataOf?.(map, (source) => this.reader.namer.pathOf(source) === modulePath) ?? [];
  }

  async health(path: string): Promise<MapHealth | null> {
    const file = await this.open(path);
    return file.map && healthOf(file, file.map);
  }

  /** Flattened, corrected for any shift, and with `isComposed` followed through its intermediate maps. */
  async exportMap(path: string, { isComposed, ...options }: WriteOptions & { isComposed: boolean }): Promise<Blob> {
    const { loaded } = await this.reader.open(path);
    const map = isComposed ? loaded?.map : (loaded?.firstStep ?? loaded?.map);
    if (!map) throw new InputError(`${path} has no readable map.`);
    return new Blob([writeSourceMap(map, options)]);
  }

  /** From now on, every map of the build takes the text that it lacks from these files. Says how `path`'s did. */
  async addSources(path: string, files: readonly SourceFile[]): Promise<FoundSources> {
    const folder = new SourceFolder([...files, ...(this.folder?.files ?? [])], (name) =>
      this.reader.namer.pathOf(name),
    );
    this.folder = folder;
    this.reader.amendMaps((map) => folder.complete(map));
    return folder.complete((await this.openMapped(path)).map);
  }

  async zipSources(path: string): Promise<Blob> {
    const { file, map } = await this.openMapped(path);
    if (!map.sources.some(hasText)) throw new InputError(`The map of ${path} has no source text.`);
    return zipSources(map, (name) => file.pathOf(name));
  }

  private async openMapped(path: string): Promise<{ file: InspectedFile; map: SourceMap }> {
    const file = await this.open(path);
    if (!file.map) throw new InputError(`${path} has no readable map.`);
    return { file, map: file.map };
  }

  private async open(path: string): Promise<InspectedFile> {
    const opened = await this.reader.open(path);
    const file = this.files.get(opened) ?? new InspectedFile(opened, this.reader.namer);
    this.files.set(opened, file);
    return file;
  }

  private async usedBytes({ opened }: InspectedFile): Promise<Uint8Array | null> {
    const coverage = await readCoverageIn(this.reader.manifests());
    const paths = this.reader.report.files.map(({ path }) => path);
    return new Coverage(coverage ?? [], paths).usedBytesOf(opened.generated);
  }
}
