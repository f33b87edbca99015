import { NO_LINKS, plainCode } from "../formats/code";
import { layOutText } from "../formats/text-layout";
import { findLinks, type LinkComment } from "../sourcemap/comments";
import { GeneratedText } from "../sourcemap/generated-text";
import { isRamMap, ramLineOf, withLinesMoved } from "../sourcemap/metro-fields";
import type { SourceMap } from "../sourcemap/types";
import { linesBetween } from "../toolchains/metro/adapt-map";
import { readMetroBundle } from "../toolchains/metro/bundle";
import { withWholeModules } from "../toolchains/metro/layout";
import { RAM_BUNDLE_MAGIC } from "../toolchains/metro/marks";
import { sumOf } from "../util/collections";
import { type Binary, BinaryFormatError } from "./binary";

interface RamEntry {
  id: number;
  start: number;
  /** After its NUL. */
  end: number;
}

const HEADER_LENGTH = 12;
const ENTRY_LENGTH = 8;

/** An indexed RAM bundle: a table, the startup code, and one NUL-ended script per module. */
class RamText extends GeneratedText {
  readonly codeStart: number;
  readonly startupLength: number;
  readonly entries: RamEntry[] = [];

  constructor(bytes: Uint8Array) {
    if (bytes.length < HEADER_LENGTH) throw new BinaryFormatError("it is cut off inside its header");
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const count = view.getUint32(4, true);
    const codeStart = HEADER_LENGTH + ENTRY_LENGTH * count;
    if (codeStart + view.getUint32(8, true) > bytes.length)
      throw new BinaryFormatError(`its table of ${count} modules and its startup code would end beyond the file`);
    super(bytes, "js", codeStart);
    this.codeStart = codeStart;
    this.startupLength = view.getUint32(8, true);

    for (let id = 0; id < count; id++) {
      const [offset, length] = [0, 4].map((field) => view.getUint32(HEADER_LENGTH + ENTRY_LENGTH * id + field, true));
      if (codeStart + offset + length > bytes.length)
        throw new BinaryFormatError(`it is cut off: module ${id} would end beyond the file`);
      if (length) this.entries.push({ id, start: codeStart + offset, end: codeStart + offset + length });
    }
  }
}

export const ramBundle: Binary = {
  kind: "ram-bundle",
  magic: RAM_BUNDLE_MAGIC,
  read(bytes) {
    const text = new RamText(bytes);
    const script = plainCode(text, NO_LINKS);
    const bundle = readMetroBundle(text);
    return {
      ...script,
      table: bundle,
      layOut(map, gapReason) {
        const mapped = layOutText(text, mapCommentsIn(text), map, gapReason);
        return bundle ? withWholeModules(mapped, text, bundle, map) : mapped;
      },
      adaptMap: (map) => (isRamMap(map) ? inLinesOf(text, map) : map),
      details: () => ({
        ram: {
          startupBytes: text.startupLength,
          lazyBytes: sumOf(text.entries, ({ start, end }) => end - start),
          lazyModules: text.entries.length,
        },
      }),
    };
  },
};

/** An inline map stands at the end of the startup code. It describes the plain bundle, and so is of no use for this one. */
function mapCommentsIn({ bytes, codeStart, startupLength }: RamText): LinkComment[] {
  const startup = new GeneratedText(bytes.subarray(codeStart, codeStart + startupLength - 1), "js");
  return findLinks(startup).comments.map((comment) => ({
    ...comment,
    start: codeStart + comment.start,
    end: codeStart + comment.end,
  }));
}

/** The map describes the modules as one text that exists nowhere. This moves each to where the file has it. */
function inLinesOf(text: RamText, map: SourceMap): SourceMap {
  const startup = { from: 0, ...linesBetween(text, text.codeStart, text.codeStart + text.startupLength) };
  const modules = text.entries.flatMap(({ id, start, end }) => {
    const from = ramLineOf(map, id);
    return from === null ? [] : [{ from, ...linesBetween(text, start, end) }];
  });
  return withLinesMoved(map, [startup, ...modules]);
}
