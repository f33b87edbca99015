import { BINARIES } from "../binaries/list";
import type { BuildFile } from "../formats/build-file";
import { kindByName } from "../formats/file-kind";
import { Layout, mappedTo } from "../formats/layout";
import { REASONS } from "../report/reasons";
import { apportion } from "../report/sizes";
import type { Mappings } from "../sourcemap/mappings";
import type { DeclaredOutput } from "../toolchains/build-facts";
import { sumOf } from "../util/collections";
import { extensionOf, joinPath, withoutQuery } from "../util/paths";
import { loadMap } from "./load-map";
import type { MapLibrary } from "./map-library";
import { describeSources, measure, type MeasuredFile } from "./measure";

/** A file known only by its map. Columns stand in for bytes, and each line's last mapping counts as one. */
export async function measureFromMap(mapFile: BuildFile, library: MapLibrary): Promise<MeasuredFile> {
  const stem = mapFile.path.replace(/\.(map|sourcemap|map\.json|json)$/i, "");
  const path = stem === mapFile.path ? `${stem}.js` : stem;
  const { map, outcome, through } = await loadMap(null, mapFile, library, { isForSizes: true });
  const binary = BINARIES.find(
    ({ mapField, extension }) => (mapField && map?.extensions.has(mapField)) || extension === extensionOf(path),
  );
  const kind = binary?.kind ?? (kindByName(path) === "css" ? "css" : "js");
  const layout = map ? layOutColumns(map.mappings, new Layout(map.sources.map((source) => source.name))) : new Layout();
  const described = { path: mapFile.path, pairedBy: "name", outcome, through } as const;
  return {
    path,
    kind,
    debugId: map?.debugId ?? null,
    mapUrl: null,
    map: described,
    ...measure(layout, null, describeSources(layout, map?.sources ?? [])),
  };
}

function layOutColumns({ count, line, column, source }: Mappings, layout: Layout): Layout {
  const unmapped = layout.reason(REASONS.unmapped);
  for (let index = 0; index < count; index++) {
    if (!index || line[index - 1] !== line[index]) layout.claim(layout.length + column[index], unmapped);
    const width = index + 1 < count && line[index + 1] === line[index] ? column[index + 1] - column[index] : 1;
    layout.claim(layout.length + width, source[index] < 0 ? unmapped : mappedTo(source[index]));
  }
  return layout;
}

/** A file known only by a bundler's stats. Sizes from before minifying are scaled down to the file's. */
export function measureFromStats({ name, bytes, modules, areModuleSizesRelative }: DeclaredOutput): MeasuredFile {
  const path = joinPath(withoutQuery(name));
  const kind = kindByName(path);
  const weights = modules.map((module) => Math.max(0, Math.round(module.bytes)));
  const shares = areModuleSizesRelative || sumOf(weights, Number) > bytes ? apportion(bytes, weights) : weights;
  const sources = modules
    .map((module, index) => ({ name: module.source, bytes: shares[index], gzip: 0, mappedBytes: 0 }))
    .filter((source) => source.bytes);
  const rest = bytes - sumOf(sources, (source) => source.bytes);
  const unattributed = rest
    ? [{ reason: kind === "asset" ? REASONS.asset : REASONS.bundlerCode, bytes: rest, gzip: 0 }]
    : [];
  return { path, kind, bytes, gzip: 0, debugId: null, mapUrl: null, map: null, sources, unattributed };
}
