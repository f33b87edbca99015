import { type ReactNode, useCallback, useEffect, useMemo, useState } from "react";
import type { GeneratedPage } from "@/lib/inspect/generated-page";
import type { PageSpan } from "@/lib/inspect/page-rows";
import { search } from "@/lib/sourcemap/binary-search";
import { encodeUtf8 } from "@/lib/sourcemap/encoding";
import type { Place } from "@/lib/sourcemap/types";
import CodeView from "../editor/code-view";
import type { Editor } from "../editor/monaco";
import {
  type Anchor,
  decorated,
  type Decoration,
  isSameAnchor,
  rangeOf,
  type Stretch,
  toneOf,
  usePointing,
  useReveal,
  useVisibleDecorations,
} from "./decorations";
import styles from "./inspector.module.css";

interface GeneratedEditorProps {
  path: string;
  page: GeneratedPage;
  hovered: Anchor | null;
  /** The chosen byte, and the original place that it came from. */
  offset: number | null;
  chosen: Anchor | null;
  onHover(anchor: Anchor | null): void;
  onPick(offset: number): void;
}

const HEX_WIDTH = "ff ".length;

export function GeneratedEditor({
  path,
  page,
  hovered,
  offset,
  chosen,
  onHover,
  onPick,
}: GeneratedEditorProps): ReactNode {
  const [editor, setEditor] = useState<Editor | null>(null);
  const { spans, labels, offsets, indents, isBinary } = page;
  const rows = useMemo(() => page.text.split("\n"), [page]);
  useEffect(
    () =>
      editor?.updateOptions({
        lineNumbers: (row) => labels[row - 1] ?? "",
        lineNumbersMinChars: isBinary ? 9 : 7,
        wordWrap: isBinary ? "off" : "on",
        wrappingIndent: "indent",
        folding: false,
        renderLineHighlight: "none",
      }),
    [editor, labels, isBinary],
  );

  const firstSpanFrom = useCallback(
    (place: Place): number =>
      search(0, spans.length, (at) => (spans[at].row - place.line || spans[at].end - 1 - place.column) < 0),
    [spans],
  );
  const spanAt = (place: Place): PageSpan | null =>
    [spans[firstSpanFrom(place)]].find((span) => span?.row === place.line && span.start <= place.column) ?? null;
  const offsetAt = ({ line, column }: Place): number =>
    offsets[line] +
    (isBinary ? Math.floor(column / HEX_WIDTH) : encodeUtf8(rows[line].slice(indents[line], column)).length);
  usePointing(
    editor,
    (place) => onHover(place && spanAt(place)),
    (place) => onPick(offsetAt(place)),
  );

  const caret = useMemo(() => (offset === null ? undefined : stretchOfByte(page, rows, offset)), [page, rows, offset]);
  useReveal(editor, caret);

  const inView = useCallback(
    (from: Place, to: Place): PageSpan[] => spans.slice(firstSpanFrom(from), firstSpanFrom(to) + 1),
    [spans, firstSpanFrom],
  );
  useVisibleDecorations(
    editor,
    useCallback(
      (from, to): Decoration[] => {
        const headings = isBinary
          ? labels.flatMap((label, row) => (label || row < from.line || row > to.line ? [] : [row]))
          : [];
        return [
          ...inView(from, to).map((span) => decorated(span, toneOf(span))),
          ...headings.map((row) => ({
            range: rangeOf({ row, start: 0, end: rows[row].length }),
            options: { inlineClassName: styles.heading },
          })),
        ];
      },
      [inView, isBinary, labels, rows],
    ),
  );
  useVisibleDecorations(
    editor,
    useCallback(
      (from, to): Decoration[] => [
        ...inView(from, to).flatMap((span) => {
          if (isSameAnchor(span, chosen)) return decorated(span, styles.chosen);
          return isSameAnchor(span, hovered) ? decorated(span, styles.lit) : [];
        }),
        ...(caret && !chosen ? [decorated(caret, styles.chosen)] : []),
      ],
      [inView, hovered, chosen, caret],
    ),
  );
  return <CodeView path={isBinary ? `${path}.txt` : path} text={page.text} onEditor={setEditor} />;
}

/** Where a byte of the file is shown, if it is on this page. */
function stretchOfByte(
  { offsets, indents, isBinary }: GeneratedPage,
  rows: string[],
  offset: number,
): Stretch | undefined {
  const row = search(0, offsets.length, (at) => offsets[at] <= offset) - 1;
  if (row < 0) return undefined;
  const bytesBefore = offset - offsets[row];
  if (isBinary) return { row, start: bytesBefore * HEX_WIDTH, end: bytesBefore * HEX_WIDTH + "ff".length };
  const start = new TextDecoder().decode(encodeUtf8(rows[row]).subarray(0, indents[row] + bytesBefore)).length;
  return { row, start, end: start + 1 };
}
