import { type Layout, sourceOf } from "../formats/layout";
import { REASONS } from "../report/reasons";
import type { GeneratedText } from "../sourcemap/generated-text";
import { DIGIT_VALUES } from "../sourcemap/vlq";
import type { GeneratedFile } from "./generated-file";

export interface InlinedData {
  mediaType: string;
  start: number;
  bytes: number;
  /** The index of the source that it counts for, if any. */
  source: number | null;
}

/** What a file's text shows beyond its sizes. */
export interface Traits {
  /** The bytes of indentation, if the file is not minified. */
  indentation: number | null;
  inlined: InlinedData[];
}

const SMALLEST_INLINED = 2048;
const LONGEST_SOURCE_LINE = 200;

export function traitsOf({ kind, text, links }: GeneratedFile, layout: Layout): Traits {
  if (kind === "asset" || kind === "wasm") return { indentation: null, inlined: [] };
  const end = links.comments[0]?.start ?? text.bytes.length;
  return {
    indentation: text.language === "binary" ? null : indentationOf(text, end),
    inlined: findInlined(text, layout, end),
  };
}

/** Minified code has short indented lines too, in template strings and licences, but not as most of its bytes. */
function indentationOf({ bytes, lineStarts, lineEnds }: GeneratedText, end: number): number | null {
  let indentation = 0;
  let inCodeLines = 0;
  lineStarts.forEach((start, line) => {
    let first = start;
    while (bytes[first] === 0x20 || bytes[first] === 0x09) first++;
    indentation += first - start;
    const endsLikeCode = ";{},)".includes(String.fromCharCode(bytes[lineEnds[line] - 1]));
    if (first > start && endsLikeCode && lineEnds[line] - start < LONGEST_SOURCE_LINE)
      inCodeLines += lineEnds[line] - start;
  });
  return inCodeLines > end * 0.4 ? indentation : null;
}

/** Any long run of base64 covers one of the offsets that are probed, so most of the file need not be looked at. */
function findInlined(text: GeneratedText, layout: Layout, fileEnd: number): InlinedData[] {
  const { bytes } = text;
  const found: InlinedData[] = [];
  for (let probe = 0; probe < fileEnd; probe += SMALLEST_INLINED) {
    let [start, end] = [probe, probe];
    while (start > 0 && DIGIT_VALUES[bytes[start - 1]] >= 0) start--;
    while (end < fileEnd && DIGIT_VALUES[bytes[end]] >= 0) end++;
    if (end - start < SMALLEST_INLINED) continue;
    probe = end;
    const mediaType = /data:([\w.+/-]+)[^,"'`]*;base64,$/.exec(text.slice(Math.max(0, start - 100), start))?.[1];
    const owner = layout.owners[layout.spanAt(start)];
    const isMap = owner < 0 && layout.reasonOf(owner) === REASONS.mapComment;
    if (mediaType && !isMap)
      found.push({ mediaType, start, bytes: end - start, source: owner < 0 ? null : sourceOf(owner) });
  }
  return found;
}
