import type { BuildFile } from "../formats/build-file";
import { totalOf } from "../report/sizes";
import { ANALYZER_VERSION, type Basis, FORMAT_VERSION, type LeftOut, type Report } from "../report/types";
import { withAppPackagesOpened } from "../toolchains/app-package";
import { InputError } from "../util/input-error";
import { compareText, folderOf, joinPath } from "../util/paths";
import { describeFile, originOf } from "./describe-file";
import { findAll } from "./findings/find-all";
import type { Host } from "./host";
import { type Inventory, isLitter, takeInventory } from "./inventory";
import { findLoading } from "./loading";
import type { ManifestReading } from "./manifest-facts";
import { MapLibrary } from "./map-library";
import type { MeasuredFile } from "./measure";
import { measureFromMap, measureFromStats } from "./measure-absent";
import { type MeasureOptions, measureShipped } from "./measure-shipped";
import { ModuleNamer } from "./module-names";
import { describeNative, nativeLoadingOf } from "./native/describe-native";
import { collectPackages } from "./packages";

export type AnalyzeOptions = MeasureOptions;

interface Measurement {
  basis: Basis;
  files: MeasuredFile[];
  copies: LeftOut[];
}

/** Turns a build's files into its report. A bad file becomes a finding; only a build with nothing in it throws. */
export async function analyze(input: readonly BuildFile[], host: Host, options: AnalyzeOptions = {}): Promise<Report> {
  const inventory = await takeInventory(await withAppPackagesOpened(input));
  // The readers bring a schema library, which a bare bundle should not pay for.
  const manifests: ManifestReading = inventory.manifests.length
    ? await (await import("./manifest-facts")).readManifests(inventory.manifests)
    : { facts: [], faults: [], coverage: null };
  const { basis, files: measured, copies } = await measureBuild(inventory, manifests, host, options);
  measured.sort((a, b) => b.bytes - a.bytes || compareText(a.path, b.path));

  const facts = manifests.facts.some(({ entries }) => entries.length)
    ? manifests.facts
    : [...manifests.facts, ...nativeLoadingOf(measured)];
  const loading = await findLoading(measured, basis === "files" ? inventory.shipped : [], facts);
  const native = describeNative(measured, inventory.deliveries, manifests.facts);
  const namer = new ModuleNamer(
    measured.map((file) => ({ from: originOf(file), names: file.sources.map((source) => source.name) })),
  );
  const files = measured.map((file) => ({
    ...describeFile(file, loading.loadOf(file), namer),
    ...native.get(file.path),
  }));
  const packages = collectPackages(files, manifests.versions);
  const federation =
    mayBeFederated(inventory, manifests) &&
    (await (
      await import("../toolchains/module-federation/read-app")
    ).readFederationApp(inventory, manifests.federation, files, manifests.faults));
  if (!files.length && !federation) throw nothingToShow(manifests.faults);
  return {
    formatVersion: FORMAT_VERSION,
    analyzerVersion: ANALYZER_VERSION,
    basis,
    projectRoot: namer.projectRoot,
    totals: totalOf(files),
    initial: loading.entries.length ? totalOf(files.filter((file) => file.load === "initial")) : null,
    entries: loading.entries,
    files,
    packages,
    findings: findAll({
      basis,
      projectRoot: namer.projectRoot,
      measured,
      files,
      packages,
      manifestFaults: manifests.faults,
      readyMade: facts.flatMap(({ readyMade = [], from }) => readyMade.map((name) => joinPath(folderOf(from), name))),
      hasCoverage: manifests.coverage !== null,
    }),
    ...(federation && { federation }),
    leftOut: [...inventory.leftOut, ...copies],
  };
}

/** Real files if there is code among them, else what maps or stats say about code that is not there. */
async function measureBuild(
  inventory: Inventory,
  manifests: ManifestReading,
  host: Host,
  options: MeasureOptions,
): Promise<Measurement> {
  const shipped = await measureShipped(inventory, manifests.coverage, host, options);
  if (shipped.files.some((file) => file.kind !== "asset")) return { basis: "files", ...shipped };

  const fromMaps: MeasuredFile[] = [];
  const library = new MapLibrary(inventory.maps);
  for (const map of inventory.maps) fromMaps.push(await measureFromMap(map, library));
  const intermediates = new Set(fromMaps.flatMap(({ map }) => map?.through ?? []));
  const outermost = fromMaps.filter(({ map }) => !intermediates.has(map?.path ?? ""));
  const copies = shipped.files.map(({ path, bytes }) => ({
    path,
    bytes,
    reason: "asset of a build whose code is absent",
  }));
  if (fromMaps.some((file) => file.map?.outcome.status === "used"))
    return { basis: "maps", files: outermost.length ? outermost : fromMaps, copies };

  const outputs = manifests.facts.flatMap((facts) => facts.outputs).map(measureFromStats);
  const fromStats = new Map(
    outputs
      .filter(({ path }) => !/(\.map|stats\.json)$/.test(path) && !isLitter(path))
      .map((file) => [file.path, file]),
  );
  if (fromStats.size || mayBeFederated(inventory, manifests))
    return { basis: "stats", files: [...fromStats.values()], copies };

  const mapFaults = fromMaps.flatMap(({ map }) =>
    map?.outcome.status === "invalid" ? [{ path: map.path ?? "", cause: map.outcome.cause }] : [],
  );
  throw nothingToShow([...mapFaults, ...manifests.faults]);
}

function nothingToShow([fault]: ManifestReading["faults"]): InputError {
  return new InputError(
    fault
      ? `${fault.path} cannot be read: ${fault.cause}.`
      : "There is no script, style sheet, source map or stats file here. Choose the folder that your bundler wrote, such as dist, build or .next.",
  );
}

const mayBeFederated = ({ manifests }: Inventory, { federation }: ManifestReading): boolean =>
  federation !== undefined || manifests.some(({ kind }) => kind === "federation-manifest");
