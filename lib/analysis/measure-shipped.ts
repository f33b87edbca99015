import type { BuildFile } from "../formats/build-file";
import { checksumIn } from "../report/fingerprint";
import type { LeftOut } from "../report/types";
import { isDataUrl } from "../sourcemap/comments";
import { decodeText } from "../sourcemap/encoding";
import { isRamMap } from "../sourcemap/metro-fields";
import { sumOf } from "../util/collections";
import { brotliCostsOf, withoutBrotli } from "./brotli-shares";
import { bestCopiesFirst, CopyFinder } from "./copies";
import { Coverage, unusedBySource } from "./coverage";
import { type FileHead, type GeneratedFile, headOf, readGeneratedFile } from "./generated-file";
import { BuildHashes } from "./hash-mentions";
import type { Host } from "./host";
import { describeCopy, type Inventory } from "./inventory";
import type { KeptResult, KeptResults } from "./kept-results";
import { layOut, linkedTableOf, onDisk } from "./lay-out";
import { type LoadedMap, loadMap } from "./load-map";
import { chainNamesOf, MapLibrary } from "./map-library";
import { measure, type MeasuredFile, type MeasuredSource } from "./measure";
import { settleStrays, takeStrays, withStrays } from "./measure-strays";
import type { Reopen } from "./name-data";
import { MapFinder, type Pairing } from "./pairing";
import { marksIn } from "./script-marks";
import { findStraySpans } from "./stray-spans";
import { traitsOf } from "./traits";

const OPENING_BYTES = 600;

const ASSETS_AT_ONCE = 4;
const LARGEST_OVERLAPPED = 4e6;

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
  /** Makes a file's Brotli stream, which is slow. With it, the report has Brotli sizes. */
  compressBrotli?(bytes: Uint8Array): Promise<Uint8Array>;
}

/** What measuring one file needs to know of the others. */
interface BuildContext {
  finder: MapFinder;
  library: MapLibrary;
  coverage: Coverage | null;
  publicKey: string | undefined;
  kept: KeptResults | undefined;
  hashes: BuildHashes;
  compressBrotli: MeasureOptions["compressBrotli"];
}

/** Measures what ships, one file at a time so that one map is in memory at a time. */
export async function measureShipped(
  inventory: Inventory,
  host: Host,
  options: MeasureOptions,
): Promise<{ files: MeasuredFile[]; copies: LeftOut[] }> {
  const { coverage: scripts } = inventory;
  const paths = new Set(inventory.shipped.map(({ path }) => path));
  const context: BuildContext = {
    finder: new MapFinder(inventory.maps, inventory.shipped),
    library: new MapLibrary(inventory.maps, paths),
    coverage: scripts && new Coverage(scripts, paths),
    publicKey: options.publicKey,
    hashes: new BuildHashes(paths),
    compressBrotli: options.compressBrotli,
    // Coverage and a key are inputs that kept results know nothing of.
    kept: scripts || options.publicKey ? undefined : options.kept,
  };
  const copyFinder = new CopyFinder();
  const totalBytes = sumOf(inventory.shipped, (file) => file.size) || 1;
  const measuring: Promise<MeasuredFile>[] = [];
  const copies: LeftOut[] = [];
  let doneBytes = 0;

  for (const file of bestCopiesFirst(inventory)) {
    options.onProgress?.({ path: file.path, done: doneBytes / totalBytes });
    doneBytes += file.size;
    const earlier = await recall(file, context);
    const source = earlier ?? (await open(file, host));
    const original = await copyFinder.originalOf(file, source.head);
    if (original) {
      copies.push({ path: file.path, bytes: file.size, ...describeCopy(original.path) });
      continue;
    }
    const measured = "measured" in source ? Promise.resolve(source.measured) : measureAndKeep(file, source, context);
    measuring.push(measured);
    // A failure is raised when its turn comes to be awaited.
    measured.catch(() => {});
    // An asset has no map and only waits to be compressed, so a few small ones can wait together.
    const canOverlap = source.head.kind === "asset" && file.size <= LARGEST_OVERLAPPED;
    await (canOverlap ? measuring.at(-ASSETS_AT_ONCE) : measured);
  }
  const files = await Promise.all(measuring);
  if (!files.some((file) => file.strays)) return { files, copies };
  const { nameData } = await import("./name-data");
  await nameData(files, inventory.facts, reopener(inventory, context.library));
  return { files: files.map(settleStrays), copies };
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

interface OpenedFile {
  head: GeneratedFile;
  compressing: Promise<Uint8Array>;
}

async function open(file: BuildFile, host: Host): Promise<OpenedFile> {
  const bytes = await file.read();
  // Begun first, to run beside the rest.
  const compressing = host.gzip(bytes);
  return { head: readGeneratedFile(file.path, bytes), compressing };
}

const pairingOf = async (head: FileHead, finder: MapFinder): Promise<Pairing | null> =>
  head.kind === "asset" || head.fault ? null : finder.find(head);

async function recall(file: BuildFile, context: BuildContext): Promise<KeptResult | undefined> {
  const { kept, finder, library, hashes } = context;
  const earlier = await kept?.find(file, (head) => pairingOf(head, finder));
  if (!earlier || library.hasAny(earlier.chainNames) || !hashes.agreesWith(earlier.measured.mentions)) return undefined;
  if (!context.compressBrotli) return { ...earlier, measured: withoutBrotli(earlier.measured) };
  return earlier.measured.brotli === undefined ? undefined : earlier;
}

async function measureAndKeep(
  file: BuildFile,
  { head: generated, compressing }: OpenedFile,
  context: BuildContext,
): Promise<MeasuredFile> {
  const { finder, library, kept } = context;
  const pairing = await pairingOf(generated, finder);
  const loaded = pairing && (await loadMap(generated, pairing.mapFile, library, { isForSizes: true }));
  const measured = await measureFile(generated, pairing, loaded, context, compressing);
  // The pieces of a RAM bundle would each repeat the names of their one map.
  if (kept && !loaded?.through.length && !(loaded?.map && isRamMap(loaded.map))) {
    const chainNames = loaded?.map ? chainNamesOf(loaded.map, pairing?.mapFile?.path ?? file.path) : [];
    if (generated.kind === "js")
      measured.imports = (await (await import("../formats/es-imports")).esImportsOf(decodeText(generated.bytes))) ?? [];
    if (!library.hasAny(chainNames)) kept.keep(file, pairing, { head: headOf(generated), measured, chainNames });
  }
  return measured;
}

async function measureFile(
  file: GeneratedFile,
  pairing: Pairing | null,
  loaded: LoadedMap | null,
  { coverage, publicKey, hashes, compressBrotli }: BuildContext,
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
  const gzip = await compressing;
  const extrasOf = (source: number): Partial<MeasuredSource> => ({
    unusedBytes: unused?.get(source),
    sharedBytes: layout.sharedBytes[source],
    ...statements.get(source),
  });
  const breakdown = measure(spans, gzip, mapSources, extrasOf, brotli);
  return {
    path,
    kind,
    traits,
    mentions,
    table: linkedTableOf(file, layout),
    opening: kind === "js" ? file.text.slice(0, OPENING_BYTES) : undefined,
    hasStaleCoverage: coverage?.hasStaleRunOf(file),
    marks: kind === "js" ? marksIn(file.text.bytes) : undefined,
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
