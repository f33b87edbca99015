import { addSizes, largestFirst } from "../report/sizes";
import type { DataSpan, Load, ReportFile, ReportModule } from "../report/types";
import { getOrCreate } from "../util/collections";
import type { MeasuredFile, MeasuredSource } from "./measure";
import { reasonFor } from "./measure-strays";
import type { ModuleName, ModuleNamer } from "./module-names";

export const originOf = (file: MeasuredFile): string => file.map?.path ?? file.path;

/** Two copies of a package have modules of one path only where a copy's folder is no start of that path. */
const keyOf = ({ path, package: place }: ModuleName): string =>
  !place || path.startsWith(place.root) ? path : `${place.root}\n${path}`;

/** Field by field, which for thousands of modules is much quicker than spreading. */
function emptyModule({ path, package: place, isRuntime }: ModuleName, source: MeasuredSource): ReportModule {
  const module: ReportModule = { path, package: place?.name ?? null, bytes: 0, gzip: 0, mappedBytes: 0 };
  if (place) module.packageRoot = place.root;
  if (isRuntime) module.isRuntime = true;
  if (source.index !== undefined) module.sourceIndex = source.index;
  if (source.hash) module.hash = source.hash;
  if (source.sketch) module.sketch = source.sketch;
  if (source.moduleId !== undefined) Object.assign(module, { moduleId: source.moduleId, idBytes: source.idBytes });
  return module;
}

export function describeFile(file: MeasuredFile, load: Load, namer: ModuleNamer): ReportFile {
  // Several sources can be one module, as with the blocks of a Vue file. The largest stands for it.
  const modules = new Map<string, ReportModule>();
  for (const source of file.sources.toSorted(largestFirst)) {
    const name = namer.nameOf(source.name, originOf(file));
    const module = getOrCreate(modules, keyOf(name), () => emptyModule(name, source));
    addSizes(module, source);
    module.mappedBytes += source.mappedBytes;
    if (source.sharedBytes) module.sharedBytes = (module.sharedBytes ?? 0) + source.sharedBytes;
    if (source.unusedBytes !== undefined) module.unusedBytes = (module.unusedBytes ?? 0) + source.unusedBytes;
  }

  const { path, kind, bytes, gzip, map, checksum, brotli, unattributed } = file;
  const debugId = file.debugId ?? (map?.outcome.status === "used" ? map.outcome.mapDebugId : null);
  const { shift, columnShift, repairs = [], isEmpty } = map?.outcome.status === "used" ? map.outcome : {};
  const dataSpans = file.strays?.map((stray): DataSpan => {
    const { start, end, source, namedBy, sourceIndex } = stray;
    if (!source) return { start, end, reason: reasonFor(stray) };
    return { start, end, module: namer.pathOf(source), namedBy, ...(sourceIndex !== undefined && { sourceIndex }) };
  });
  return {
    path,
    kind,
    load,
    bytes,
    gzip,
    ...(map && {
      map: {
        path: map.path,
        pairedBy: map.pairedBy,
        status: map.outcome.status,
        ...(shift && { shift }),
        ...(columnShift && { columnShift }),
        ...(repairs.length > 0 && { repairs }),
        ...(isEmpty && { isEmpty }),
        ...(map.through.length > 0 && { through: map.through }),
      },
    }),
    ...(debugId && { debugId }),
    ...(checksum && { checksum }),
    ...(brotli && { brotli }),
    ...file.mentions,
    ...(dataSpans && { dataSpans }),
    modules: [...modules.values()].sort(largestFirst),
    unattributed,
    ...(file.signature && { signature: file.signature.state }),
    ...file.details,
  };
}
