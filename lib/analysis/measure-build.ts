import type { Basis, LeftOut } from "../report/types";
import type { ManifestFault } from "../toolchains/build";
import { InputError } from "../util/input-error";
import { compareText } from "../util/paths";
import { isLitter } from "./clutter";
import type { CompressionFault } from "./compressed";
import { declaresFederation } from "./federation/clues";
import type { Host } from "./host";
import type { Inventory } from "./inventory";
import { MapLibrary } from "./map-library";
import type { MeasuredFile } from "./measure";
import { measureFromMap, measureFromStats } from "./measure-absent";
import { type MeasureOptions, measureShipped } from "./measure-shipped";

interface Measurement {
  basis: Basis;
  /** Largest first. */
  files: MeasuredFile[];
  /** Files that were taken to ship, and turned out not to count. */
  copies: LeftOut[];
}

/** Real files if there is code among them, else what maps or stats say about code that is not there. */
export async function measureBuild(
  inventory: Inventory,
  host: Host,
  options: MeasureOptions,
  unreadable: readonly CompressionFault[] = [],
): Promise<Measurement> {
  const shipped = await measureShipped(inventory, host, options);
  const hasCode = shipped.files.some((file) => file.kind !== "asset");
  const measurement: Measurement = hasCode
    ? { basis: "files", ...shipped }
    : { ...(await measureWithoutCode(inventory, unreadable)), copies: shipped.files.map(asOrphanedAsset) };
  measurement.files.sort((a, b) => b.bytes - a.bytes || compareText(a.path, b.path));
  return measurement;
}

const asOrphanedAsset = ({ path, bytes }: MeasuredFile): LeftOut => ({
  path,
  bytes,
  reason: "asset of a build whose code is absent",
  kind: "not-shipped",
});

async function measureWithoutCode(
  { maps, facts, surveys, faults }: Inventory,
  unreadable: readonly CompressionFault[],
): Promise<Omit<Measurement, "copies">> {
  const fromMaps: MeasuredFile[] = [];
  const library = new MapLibrary(maps);
  for (const map of maps) fromMaps.push(await measureFromMap(map, library));
  const intermediates = new Set(fromMaps.flatMap(({ map }) => map?.through ?? []));
  const outermost = fromMaps.filter(({ map }) => !intermediates.has(map?.path ?? ""));
  if (fromMaps.some((file) => file.map?.outcome.status === "used"))
    return { basis: "maps", files: outermost.length ? outermost : fromMaps };

  const outputs = facts.flatMap((each) => each.outputs ?? []).map(measureFromStats);
  const fromStats = new Map(
    outputs
      .filter(({ path }) => !/(\.map|stats\.json)$/.test(path) && !isLitter(path))
      .map((file) => [file.path, file]),
  );
  if (fromStats.size || surveys.some(declaresFederation)) return { basis: "stats", files: [...fromStats.values()] };

  const mapFaults = fromMaps.flatMap(({ map }) =>
    map?.outcome.status === "invalid" ? [{ path: map.path ?? "", cause: map.outcome.cause }] : [],
  );
  throw nothingToShow([...unreadable, ...mapFaults, ...faults]);
}

export function nothingToShow([fault]: readonly ManifestFault[]): InputError {
  return new InputError(
    fault
      ? `${fault.path} cannot be read: ${fault.cause}.`
      : "There is no script, style sheet, source map or stats file here. Choose the folder that your bundler wrote, such as dist, build or .next.",
  );
}
