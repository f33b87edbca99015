import { BytecodeText } from "../../binaries/hermes/bytecode";
import { ramModuleIdOf, RamText, segmentIdOf } from "../../binaries/ram-bundle";
import {
  hermesFunctionOffsetsOf,
  isRamMap,
  ramLineOf,
  segmentMapOf,
  withLinesMoved,
} from "../../sourcemap/metro-fields";
import { readSourceMap } from "../../sourcemap/read";
import type { SourceMap } from "../../sourcemap/types";
import type { GeneratedFile } from "../generated-file";

/** Metro can write one map for many files. This is the part of it for one file, in that file's own lines. */
export function adaptMetroMap(whole: SourceMap, { path, text }: GeneratedFile): SourceMap {
  const segment = segmentMapOf(whole, segmentIdOf(path) ?? "");
  const map = segment ? readSourceMap(segment) : whole;
  if (!isRamMap(map)) return map;

  const linesOf = (start: number, end: number): { to: number; count: number } => {
    const to = text.placeAt(start).line;
    return { to, count: text.placeAt(Math.max(start, end - 1)).line - to + 1 };
  };
  if (text instanceof RamText) {
    const modules = text.entries.flatMap(({ id, start, end }) =>
      [ramLineOf(map, id) ?? []].flat().map((from) => ({ from, ...linesOf(start, end) })),
    );
    return withLinesMoved(map, [
      { from: 0, ...linesOf(text.codeStart, text.codeStart + text.startupLength) },
      ...modules,
    ]);
  }
  const id = ramModuleIdOf(path);
  const from = id === null ? 0 : ramLineOf(map, id);
  return withLinesMoved(map, from === null ? [] : [{ from, ...linesOf(0, text.bytes.length) }]);
}

/** Any addresses fit bytecode that is long enough, but its functions must start where the map says. */
export function isMapOfOtherBytecode(map: SourceMap, { text }: GeneratedFile): boolean {
  const offsets = text instanceof BytecodeText && hermesFunctionOffsetsOf(map, 0);
  if (!offsets) return false;
  const { functions } = text.bytecode;
  return (
    offsets.length !== functions.length ||
    functions.some(({ virtualOffset }, index) => offsets[index] !== virtualOffset)
  );
}
