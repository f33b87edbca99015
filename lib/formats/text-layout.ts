import { REASONS } from "../report/reasons";
import type { LinkComment } from "../sourcemap/comments";
import { hasTextAt } from "../sourcemap/encoding";
import type { GeneratedText } from "../sourcemap/generated-text";
import { Mappings } from "../sourcemap/mappings";
import type { SourceMap } from "../sourcemap/types";
import { Layout, mappedTo } from "./layout";

const LICENCE_MARK = /^\/[*/]!|@license|@preserve|copyright/i;
const LICENCE_MARK_REACH = 2000;

/**
 * The counting rule, in one pass: a mapping owns the text up to the next mapping or the line's end. `gapReason` is
 * given to code that no mapping owns.
 */
export function layOutText(
  text: GeneratedText,
  comments: readonly LinkComment[],
  map: SourceMap | null,
  gapReason: string,
): Layout {
  const layout = new Layout(map?.sources.map((source) => source.name));
  const mappings = map?.mappings ?? new Mappings();
  const { line: lines, column: columns, source: sources } = mappings;
  const claimGap = gapClaimer(text, layout, gapReason);
  const lineEnds = layout.reason(REASONS.lineEnds);
  let index = mappings.firstFrom(0, 0);
  let comment = 0;

  for (let line = 0; line < text.lineCount; line++) {
    const lineEnd = text.lineEnds[line];
    const codeEnd = Math.min(lineEnd, comments[comment]?.start ?? lineEnd);
    let source = -1;
    const end = lines[index] === line ? mappings.startOfLine(line + 1) : index;
    while ((index = nextChange(sources, source, index, end)) < end) {
      const start = Math.min(text.offsetAt(line, columns[index]), codeEnd);
      if (source < 0) claimGap(start);
      else layout.claim(start, mappedTo(source));
      source = sources[index];
    }
    if (source < 0) claimGap(codeEnd);
    else layout.claim(codeEnd, mappedTo(source));

    for (; comments[comment]?.start < lineEnd; comment++) {
      const { kind, end } = comments[comment];
      layout.claim(end, layout.reason(kind === "map" ? REASONS.mapComment : REASONS.debugIdComment));
    }
    layout.claim(text.lineStarts[line + 1] ?? lineEnd, lineEnds);
  }
  return layout;
}

/** Most mappings continue the source before them, and need no offset. This small loop is optimised early. */
function nextChange(sources: Int32Array, source: number, from: number, end: number): number {
  let index = from;
  while (index < end && sources[index] === source) index++;
  return index;
}

/** Claims unmapped text, telling licence comments from the rest. One comment may run through many lines. */
function gapClaimer(text: GeneratedText, layout: Layout, gapReason: string): (end: number) => void {
  const { bytes } = text;
  const gap = layout.reason(gapReason);
  const licence = layout.reason(REASONS.licenceComment);
  let commentEnd = 0;
  let commentOwner = gap;
  return (end) => {
    for (;;) {
      layout.claim(Math.min(commentEnd, end), commentOwner);
      let start = layout.length;
      while (start < end && bytes[start] <= 0x20) start++;
      const isBlock = hasTextAt(bytes, start, "/*");
      if (start >= end || !(isBlock || hasTextAt(bytes, start, "//"))) return layout.claim(end, gap);

      commentEnd = isBlock ? endOfBlockComment(bytes, start) : end;
      commentOwner = LICENCE_MARK.test(text.slice(start, Math.min(commentEnd, start + LICENCE_MARK_REACH)))
        ? licence
        : gap;
      layout.claim(start, gap);
    }
  };
}

function endOfBlockComment(bytes: Uint8Array, start: number): number {
  for (let slash = bytes.indexOf(0x2f, start + 3); slash >= 0; slash = bytes.indexOf(0x2f, slash + 1)) {
    if (bytes[slash - 1] === 0x2a) return slash + 1;
  }
  return bytes.length;
}
