import { type ImportSite, importSitesIn } from "../formats/import-reach";
import { checksumIn } from "../report/fingerprint";
import { isDataUrl } from "../sourcemap/comments";
import { isMappedWithin } from "../sourcemap/fit";
import { brotliCostsOf } from "./brotli-shares";
import { type Coverage, unusedBySource } from "./coverage";
import type { GeneratedFile } from "./generated-file";
import type { BuildHashes } from "./hash-mentions";
import { layOut, linkedTableOf, onDisk } from "./lay-out";
import type { LoadedMap } from "./load-map";
import type { MapLibrary } from "./map-library";
import { describeSources, measure, type MeasuredFile } from "./measure";
import { takeStrays, withStrays } from "./measure-strays";
import type { Pairing } from "./pairing";
import { marksIn } from "./script-marks";
import { findStraySpans } from "./stray-spans";
import { traitsOf } from "./traits";

const OPENING_BYTES = 600;

/** What measuring a file needs besides the file and its map. */
export interface FileContext {
  hashes: BuildHashes;
  library: MapLibrary;
  /** The build has other files, which a script may import. */
  hasSiblings: boolean;
  coverage?: Coverage | null;
  publicKey?: string;
  compressBrotli?(bytes: Uint8Array): Promise<Uint8Array>;
  /** Is told the names of a file's sources while the file is still being compressed. */
  onSources?(names: string[]): void;
}

/** It gives the map back to the library. */
export async function measureFile(
  file: GeneratedFile,
  pairing: Pairing | null,
  loaded: LoadedMap | null,
  { coverage, publicKey, hashes, library, hasSiblings, compressBrotli, onSources }: FileContext,
  compressing: Promise<Uint8Array>,
): Promise<MeasuredFile> {
  const { path, kind, links } = file;
  const strays = !loaded || loaded.outcome.status === "used" ? findStraySpans(file, loaded?.map ?? null) : [];
  const layout = withStrays(layOut(file, loaded), strays);
  const used = coverage?.usedBytesOf(file);
  const unused = used && unusedBySource(layout, used);
  const statements = new Map(
    file.table?.modules.map(({ id, idBytes }, index) => [layout.moduleSources[index], { moduleId: id, idBytes }]),
  );
  // A layout that made no use of the map numbers its sources by itself.
  const sources = loaded?.map?.sources ?? [];
  const mapSources = sources.every(({ name }, index) => name === layout.sourceNames[index]) ? sources : [];
  const traits = traitsOf(file, layout);
  const mentions = hashes.mentionsIn(file);
  const spans = onDisk(layout, file);
  const brotli = compressBrotli && (await brotliCostsOf(await compressBrotli(file.bytes), file.bytes, spans.ends));
  const described = describeSources(spans, mapSources, (source) => ({
    unusedBytes: unused?.get(source),
    sharedBytes: layout.sharedBytes[source],
    ...statements.get(source),
  }));
  const marks = kind === "js" ? marksIn(file.text.bytes) : undefined;
  const importSites = kind === "js" && hasSiblings ? importSitesOf(file, loaded) : undefined;
  onSources?.(Array.from(described.values(), ({ name }) => name));
  if (loaded?.map) library.release(loaded.map);
  // All that can be done without the stream comes before this, to run beside the compression.
  const gzip = await compressing;
  const breakdown = measure(spans, gzip, described, brotli);
  return {
    path,
    kind,
    traits,
    mentions,
    table: linkedTableOf(file, layout),
    opening: kind === "js" ? file.text.slice(0, OPENING_BYTES) : undefined,
    hasStaleCoverage: coverage?.hasStaleRunOf(file),
    marks,
    importSites,
    details: file.details?.(),
    signature: await file.signature?.check(file.bytes, publicKey),
    fault: file.fault,
    checksum: checksumIn(gzip),
    debugId: links.debugId,
    mapUrl: links.mapUrl && !isDataUrl(links.mapUrl) ? links.mapUrl : null,
    map: pairing &&
      loaded && {
        path: pairing.mapFile?.path ?? null,
        pairedBy: pairing.pairedBy,
        outcome: loaded.outcome,
        through: loaded.through,
      },
    ...takeStrays(breakdown, strays, mapSources),
  };
}

function importSitesOf({ text }: GeneratedFile, loaded: LoadedMap | null): ImportSite[] {
  const map = loaded?.outcome.status === "used" ? loaded.map : null;
  return importSitesIn(text.bytes, (start, end) => map !== null && isMappedWithin(text, map.mappings, start, end));
}
