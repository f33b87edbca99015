import type { BuildReader, OpenedFile } from "../analysis/build-reader";
import { hermesFunctionOffsetsOf, ramLineOf, segmentMapOf } from "../sourcemap/metro-fields";
import { readSourceMap } from "../sourcemap/read";
import type { Place, SourceMap } from "../sourcemap/types";
import { ramModuleIdOf } from "../toolchains/metro/pieces";
import { getOrCreate } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { baseName, withoutQuery } from "../util/paths";
import type { StackFrame } from "./parse-stack";

export interface LocatedFrame {
  opened: OpenedFile;
  map: SourceMap;
  place: Place;
}

// An app's one bundle goes by several names: index.bundle in the build, main.jsbundle on the device.
const APP_BUNDLE = /\.(bundle|jsbundle|hbc)$/;

/** Finds the file, map and generated position that a frame speaks of. */
export class FrameLocator {
  private readonly index: PathIndex;
  private readonly code: string[];
  private readonly segments = new Map<string, SourceMap>();
  private whole: Promise<SourceMap> | undefined;

  constructor(private readonly reader: BuildReader) {
    this.code = reader.report.files.filter(({ kind }) => kind !== "asset" && kind !== "css").map(({ path }) => path);
    this.index = new PathIndex(this.code);
  }

  /** The place, or else the reason why there is none. */
  async locate({ file, place }: StackFrame): Promise<LocatedFrame | string> {
    if (!place) return "It is native code.";
    // "12.js" is a module of a RAM bundle, "seg-3.js" a segment, and "seg-3_12.js" a module of that.
    const [, segment, moduleId] = /^(?:seg-(\d+)_?)?(\d+)?\.js$/.exec(baseName(file ?? "")) ?? [];
    const isPiece = Boolean(segment ?? moduleId) && !this.index.resolve(file ?? "");
    const path = isPiece ? this.mainBundle() : this.pathOf(file);
    if (!path)
      return file
        ? `This build has no ${baseName(withoutQuery(file))}.`
        : "The frame names no file, and this build has several.";

    const opened = await this.reader.open(path);
    const { loaded } = opened;
    const map = isPiece && opened.map ? await this.wholeMap(path, segment) : opened.map;
    const firstLine = map && isPiece && moduleId ? ramLineOf(map, moduleId) : 0;
    if (isPiece && opened.map && (!map || firstLine === null)) return `This build has no ${baseName(file ?? "")}.`;
    if (!map)
      return loaded
        ? `The map of ${path} ${loaded.outcome.status === "invalid" ? "cannot be read" : "describes other code"}.`
        : `${path} has no map.`;
    const functionStart =
      place.functionId === undefined ? 0 : hermesFunctionOffsetsOf(map, place.line)?.[place.functionId];
    if (typeof functionStart !== "number") return `The map of ${path} has no offset for function ${place.functionId}.`;
    const isOffset = place.isZeroBased || opened.entry.kind === "hermes" || opened.entry.kind === "wasm";
    return {
      opened,
      map,
      place: {
        line: place.line + (firstLine ?? 0),
        column: isOffset ? functionStart + place.column : Math.max(0, place.column - 1),
      },
    };
  }

  private mainBundle(): string | undefined {
    const bundles = this.reader.report.files.filter(
      ({ path, map }) => map && this.code.includes(path) && ramModuleIdOf(path) === null,
    );
    return (bundles.length === 1 ? bundles[0] : bundles.find(({ kind }) => kind === "ram-bundle"))?.path;
  }

  /** The map as Metro wrote it, or one of its segments, whose lines are those that frames count in. */
  private async wholeMap(path: string, segment: string | undefined): Promise<SourceMap | null> {
    const whole = await (this.whole ??= this.reader.mapBytes(path).then(readSourceMap));
    if (!segment) return whole;
    const bytes = segmentMapOf(whole, segment);
    return bytes && getOrCreate(this.segments, segment, () => readSourceMap(bytes));
  }

  private pathOf(file: string | null): string | undefined {
    const found = file && this.index.resolve(file.replaceAll("\\", "/"));
    if (found) return found;
    // V8 names a module that was compiled from bytes by a hash.
    const isWasm = file?.startsWith("wasm:");
    const candidates = isWasm
      ? this.code.filter((path) => path.endsWith(".wasm"))
      : this.code.filter((path) => ramModuleIdOf(path) === null && !/\.(chunk|container)\./.test(path));
    const mayBeAnyName =
      !file ||
      isWasm ||
      (APP_BUNDLE.test(withoutQuery(file).replace(/\/*&.*$/, "")) && !file.includes(".chunk.")) ||
      (this.reader.report.basis === "maps" && !file.includes(":"));
    return mayBeAnyName && candidates.length === 1 ? candidates[0] : undefined;
  }
}
