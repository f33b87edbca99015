import { bitsPerSpan } from "../formats/deflate-walk";
import type { ScriptImport } from "../formats/es-imports";
import type { ImportSite } from "../formats/import-reach";
import { isMapped, type Layout, type Owner, sourceOf } from "../formats/layout";
import { hashOf, sketchOf } from "../report/fingerprint";
import { REASONS } from "../report/reasons";
import { apportion, largestFirst, sizeIn } from "../report/sizes";
import type { Metric, NamedBy, PairedBy, ReportFile, Sizes, Unattributed } from "../report/types";
import type { Source } from "../sourcemap/types";
import type { ShippedFile, SignatureCheck } from "../toolchains/toolchain";
import { getOrCreate, sumOf } from "../util/collections";
import type { BrotliCosts } from "./brotli-shares";
import type { GeneratedFile } from "./generated-file";
import type { HashMentions } from "./hash-mentions";
import { importedNamesIn } from "./imported-names";
import type { MapOutcome } from "./load-map";
import type { StraySpan } from "./stray-spans";
import type { Traits } from "./traits";

export interface MeasuredSource extends Sizes {
  /** As the map or the stats have it. */
  name: string;
  /** Its place in the map's sources, if it has one. */
  index?: number;
  mappedBytes: number;
  unusedBytes?: number;
  hash?: string;
  sketch?: string;
  /** The packages that one of the project's own sources imports. */
  importedNames?: string[];
  idBytes?: number;
  sharedBytes?: number;
  moduleId?: string;
}

export interface MeasuredStray extends StraySpan, Sizes {
  unusedBytes?: number;
  /** The name of its source, once that is known. */
  source?: string;
  namedBy?: NamedBy;
}

export interface Breakdown extends Sizes {
  sources: MeasuredSource[];
  unattributed: Unattributed[];
}

/** One file's sizes, before anything that depends on the rest of the build. */
export interface MeasuredFile extends Breakdown, ShippedFile {
  debugId: string | null;
  /** The map that its comment names, unless that is inline. */
  mapUrl: string | null;
  checksum?: string;
  mentions?: HashMentions;
  traits?: Traits;
  /** What its map does not account for. Until they are settled, `sources` and `unattributed` leave them out. */
  strays?: MeasuredStray[];
  /** A script's ES imports, if they have been read. */
  imports?: ScriptImport[];
  /** Or else where they may be, if that has been looked for. */
  importSites?: ImportSite[];
  /** Some coverage of it was recorded on another version, and refused. */
  hasStaleCoverage?: boolean;
  /** What its format adds to its row in the report. */
  details?: Partial<ReportFile>;
  signature?: SignatureCheck;
  fault?: GeneratedFile["fault"];
  map: { path: string | null; pairedBy: PairedBy; outcome: MapOutcome; through: string[] } | null;
}

/** By index, each named source that owns something, with all that is known of it but its sizes. */
export function describeSources(
  { owners, sourceNames }: Layout,
  mapSources: readonly Source[],
  extrasOf: (source: number) => Partial<MeasuredSource> = () => ({}),
): Map<number, MeasuredSource> {
  const sources = new Map<number, MeasuredSource>();
  for (const owner of owners) {
    const index = sourceOf(owner);
    const name = owner >= 0 && sourceNames[index];
    if (name && !sources.has(index))
      sources.set(index, Object.assign(describeSource(name, mapSources, index), extrasOf(index)));
  }
  return sources;
}

/** Adds up a layout by owner, into `sources`. `gzip` is the file's stream, or null where there is no file to compress. */
export function measure(
  layout: Layout,
  gzip: Uint8Array | null,
  sources: ReadonlyMap<number, MeasuredSource>,
  brotli?: BrotliCosts,
): Breakdown {
  const reasons = new Map<string, Unattributed>();
  const partFor = (reason: string): Unattributed => getOrCreate(reasons, reason, () => ({ reason, bytes: 0, gzip: 0 }));
  const bits = gzip && bitsPerSpan(gzip, layout.ends);

  // Until the shares are rounded, `gzip` and `brotli` hold bits.
  const sums = sumByOwner(layout, bits, brotli?.bits);
  for (const sum of sums) {
    const source = sum.owner < 0 ? undefined : sources.get(sourceOf(sum.owner));
    if (source) source.mappedBytes = sum.mappedBytes;
    const part: Sizes = source ?? partFor(sum.owner < 0 ? layout.reasonOf(sum.owner) : REASONS.namelessSource);
    part.bytes += sum.bytes;
    part.gzip += sum.gzip;
    if (brotli) part.brotli = (part.brotli ?? 0) + sum.brotli;
  }

  const round = (metric: Metric, length: number, framing: string): void => {
    partFor(framing)[metric] = length * 8 - sumOf(sums, (sum) => sum[metric]);
    const parts = [...sources.values(), ...reasons.values()];
    const weights = parts.map((part) => sizeIn(part, metric));
    apportion(length, weights).forEach((share, index) => (parts[index][metric] = share));
  };
  if (gzip) round("gzip", gzip.length, REASONS.gzipFraming);
  if (brotli) round("brotli", brotli.length, REASONS.brotliFraming);
  return {
    bytes: layout.length,
    gzip: gzip?.length ?? 0,
    ...(brotli && { brotli: brotli.length }),
    sources: [...sources.values()],
    unattributed: [...reasons.values()].sort(largestFirst),
  };
}

interface OwnerSum extends Required<Sizes> {
  /** That of its first span. */
  owner: Owner;
  mappedBytes: number;
}

/** One sum for each source and reason, in the order in which they first own a span. A file can have a million spans. */
function sumByOwner({ ends, owners }: Layout, gzipBits: Float64Array | null, brotliBits?: Float64Array): OwnerSum[] {
  const sums: OwnerSum[] = [];
  const [bySource, byReason] = [new Map<number, OwnerSum>(), new Map<number, OwnerSum>()];
  let start = 0;
  for (let span = 0; span < ends.length; span++) {
    const owner = owners[span];
    const byKey = owner < 0 ? byReason : bySource;
    const key = owner < 0 ? ~owner : sourceOf(owner);
    let sum = byKey.get(key);
    if (!sum) {
      sum = { owner, bytes: 0, mappedBytes: 0, gzip: 0, brotli: 0 };
      byKey.set(key, sum);
      sums.push(sum);
    }
    const length = ends[span] - start;
    start = ends[span];
    sum.bytes += length;
    if (isMapped(owner)) sum.mappedBytes += length;
    if (gzipBits) sum.gzip += gzipBits[span];
    if (brotliBits) sum.brotli += brotliBits[span];
  }
  return sums;
}

function describeSource(name: string, sources: readonly Source[], index: number): MeasuredSource {
  const content = sources[index]?.content ?? undefined;
  const ownText = name.includes("node_modules") ? undefined : content?.peek();
  const text = ownText ?? content;
  return {
    name,
    index: index < sources.length ? index : undefined,
    hash: text && hashOf(text),
    sketch: ownText && sketchOf(ownText),
    importedNames: ownText && importedNamesIn(ownText),
    bytes: 0,
    gzip: 0,
    mappedBytes: 0,
  };
}
