import type { BuildReader, OpenedFile } from "../analysis/build-reader";
import { PathIndex } from "../formats/path-index";
import { baseName, withoutQuery } from "../formats/paths";
import type { Place, SourceMap } from "../sourcemap/types";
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

  constructor(private readonly reader: BuildReader) {
    this.code = reader.report.files.filter(({ kind }) => kind !== "asset" && kind !== "css").map(({ path }) => path);
    this.index = new PathIndex(this.code);
  }

  /** The place, or else the reason why there is none. */
  async locate({ file, place }: StackFrame): Promise<LocatedFrame | string> {
    if (!place) return "It is native code.";
    const path = this.pathOf(file);
    if (!path)
      return file
        ? `This build has no ${baseName(withoutQuery(file))}.`
        : "The frame names no file, and this build has several.";

    const opened = await this.reader.open(path);
    const { map, loaded } = opened;
    if (!map)
      return loaded
        ? `The map of ${path} ${loaded.outcome.status === "invalid" ? "cannot be read" : "describes other code"}.`
        : `${path} has no map.`;
    const isOffset =
      place.isZeroBased || (opened.generated.text.language === "binary" && opened.generated.bytes.length > 0);
    return {
      opened,
      map,
      place: { line: place.line, column: isOffset ? place.column : Math.max(0, place.column - 1) },
    };
  }

  private pathOf(file: string | null): string | undefined {
    const found = file && this.index.resolve(file.replaceAll("\\", "/"));
    if (found) return found;
    // V8 names a module that was compiled from bytes by a hash.
    const isWasm = file?.startsWith("wasm:");
    const candidates = isWasm ? this.code.filter((path) => path.endsWith(".wasm")) : this.code;
    const mayBeAnyName =
      !file ||
      isWasm ||
      APP_BUNDLE.test(withoutQuery(file).replace(/\/*&.*$/, "")) ||
      (this.reader.report.basis === "maps" && !file.includes(":"));
    return mayBeAnyName && candidates.length === 1 ? candidates[0] : undefined;
  }
}
