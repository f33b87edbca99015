import type { BuildFile } from "../formats/build-file";
import type { LeftOut } from "../report/types";
import { sumOf } from "../util/collections";
import { bestCopiesFirst } from "./copies";
import { Coverage } from "./coverage";
import { readGeneratedFile } from "./generated-file";
import { BuildHashes } from "./hash-mentions";
import type { Host } from "./host";
import type { Inventory } from "./inventory";
import type { KeptResults } from "./kept-results";
import { loadMap } from "./load-map";
import { MapLibrary } from "./map-library";
import type { MeasuredFile } from "./measure";
import { settleStrays } from "./measure-strays";
import { type BuildContext, MeasuringPass } from "./measuring-pass";
import { MeasuringThreads } from "./measuring-threads";
import type { Reopen } from "./name-data";
import { MapFinder } from "./pairing";

export interface Progress {
  /** The file being read. */
  path: string;
  /** From 0 to 1, by bytes. */
  done: number;
}

export interface MeasureOptions {
  onProgress?(progress: Progress): void;
  /** PEM, to verify code signatures with. */
  publicKey?: string;
  kept?: KeptResults;
  onSources?: BuildContext["onSources"];
  /** Makes a file's Brotli stream, which is slow. With it, the report has Brotli sizes. */
  compressBrotli?(bytes: Uint8Array): Promise<Uint8Array>;
}

/** Measures what ships. Each thread takes one file at a time, so that it has one map in memory at a time. */
export async function measureShipped(
  inventory: Inventory,
  host: Host,
  options: MeasureOptions,
): Promise<{ files: MeasuredFile[]; copies: LeftOut[] }> {
  const { coverage: scripts } = inventory;
  const { publicKey, compressBrotli } = options;
  const paths = new Set(inventory.shipped.map(({ path }) => path));
  const context: BuildContext = {
    finder: new MapFinder(inventory.maps, inventory.shipped),
    library: new MapLibrary(inventory.maps, paths),
    coverage: scripts && new Coverage(scripts, paths),
    publicKey,
    hashes: new BuildHashes(paths),
    hasSiblings: paths.size > 1,
    compressBrotli,
    onSources: options.onSources,
    // Coverage and a key are inputs that kept results know nothing of.
    kept: scripts || publicKey ? undefined : options.kept,
  };
  // Other threads are told only the paths of the build.
  const needsMoreThanPaths = scripts || publicKey || compressBrotli || context.kept;
  const threads = new MeasuringThreads(needsMoreThanPaths ? undefined : host.threads, inventory);
  const pass = new MeasuringPass(host, context, threads, progressTeller(inventory, options));
  const files = await pass.run(bestCopiesFirst(inventory)).finally(() => threads.stop());
  const { copies } = pass;
  if (!files.some((file) => file.strays)) return { files, copies };
  const { nameData } = await import("./name-data");
  await nameData(files, inventory.facts, reopener(inventory, context.library));
  return { files: files.map(settleStrays), copies };
}

function progressTeller({ shipped }: Inventory, { onProgress }: MeasureOptions): (file: BuildFile) => void {
  const totalBytes = sumOf(shipped, (file) => file.size) || 1;
  let doneBytes = 0;
  return ({ path, size }) => {
    onProgress?.({ path, done: doneBytes / totalBytes });
    doneBytes += size;
  };
}

function reopener({ shipped, maps }: Inventory, library: MapLibrary): Reopen {
  const byPath = new Map([...shipped, ...maps].map((file) => [file.path, file]));
  return async ({ path, map }) => {
    const generated = readGeneratedFile(path, (await byPath.get(path)?.read()) ?? new Uint8Array());
    const mapFile = byPath.get(map?.path ?? "") ?? null;
    return {
      text: generated.text,
      map: async () => (map?.outcome.status === "used" ? (await loadMap(generated, mapFile, library)).map : null),
    };
  };
}
