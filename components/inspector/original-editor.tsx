import { type ReactNode, useCallback, useEffect, useState } from "react";
import type { OriginalSource } from "@/lib/inspect/original-source";
import { search } from "@/lib/sourcemap/binary-search";
import type { Place } from "@/lib/sourcemap/types";
import { formatBytes } from "@/lib/util/wording";
import CodeView from "../editor/code-view";
import type { Editor } from "../editor/monaco";
import {
  type Anchor,
  decorated,
  type Decoration,
  rangeOf,
  type Stretch,
  toneOf,
  usePointing,
  useReveal,
  useVisibleDecorations,
} from "./decorations";
import styles from "./inspector.module.css";

interface OriginalEditorProps {
  source: OriginalSource;
  text: string;
  hovered: Anchor | null;
  chosen: Anchor | null;
  onHover(anchor: Anchor | null): void;
  onPick(place: Place): void;
}

const LINE_END = 1e9;
const BYTES_WIDTH = "10.0 kB".length;

export function OriginalEditor({ source, text, hovered, chosen, onHover, onPick }: OriginalEditorProps): ReactNode {
  const [editor, setEditor] = useState<Editor | null>(null);
  const { index, lines, columns, bytesByLine } = source;
  useEffect(() => {
    const digits = String(editor?.getModel()?.getLineCount()).length;
    const shipped = (line: number): string =>
      bytesByLine.has(line - 1) ? formatBytes(bytesByLine.get(line - 1) ?? 0) : "";
    editor?.updateOptions({
      lineNumbers: (line) => `${shipped(line)} ${String(line).padStart(digits + 1)}`.replaceAll(" ", "\u00a0"),
      lineNumbersMinChars: BYTES_WIDTH + digits + 3,
      folding: false,
      renderLineHighlight: "none",
    });
  }, [editor, bytesByLine]);

  /** The last mapped position at or before a place. */
  const markAt = useCallback(
    (place: Place): number =>
      search(0, lines.length, (at) => (lines[at] - place.line || columns[at] - place.column) <= 0) - 1,
    [lines, columns],
  );
  const stretchOf = useCallback(
    (mark: number): Stretch => ({
      row: lines[mark],
      start: columns[mark],
      end: lines[mark + 1] === lines[mark] ? columns[mark + 1] : LINE_END,
    }),
    [lines, columns],
  );
  const anchorAt = (place: Place | null): Anchor | null => {
    const mark = place ? markAt(place) : -1;
    return place && lines[mark] === place.line ? { source: index, line: lines[mark], column: columns[mark] } : null;
  };
  const stretchAt = useCallback(
    (anchor: Anchor | null): Stretch | undefined => {
      if (anchor?.source !== index) return undefined;
      return lines[markAt(anchor)] === anchor.line
        ? stretchOf(markAt(anchor))
        : { row: anchor.line, start: anchor.column, end: anchor.column + 1 };
    },
    [index, lines, markAt, stretchOf],
  );
  usePointing(editor, (place) => onHover(anchorAt(place)), onPick);
  useReveal(editor, stretchAt(chosen));

  useVisibleDecorations(
    editor,
    useCallback(
      (from, to): Decoration[] => {
        const decorations: Decoration[] = [];
        for (let mark = Math.max(0, markAt(from)), last = markAt(to); mark <= last; mark++)
          decorations.push(decorated(stretchOf(mark), toneOf({ line: lines[mark], column: columns[mark] })));
        for (let row = from.line; row <= to.line; row++) {
          if (lines[markAt({ line: row, column: LINE_END })] !== row)
            decorations.push({
              range: rangeOf({ row, start: 0, end: LINE_END }),
              options: { inlineClassName: styles.unshipped },
            });
        }
        return decorations;
      },
      [lines, columns, markAt, stretchOf],
    ),
  );
  useVisibleDecorations(
    editor,
    useCallback(
      (): Decoration[] =>
        (
          [
            [hovered, styles.lit],
            [chosen, styles.chosen],
          ] as const
        ).flatMap(([anchor, style]) => [stretchAt(anchor) ?? []].flat().map((stretch) => decorated(stretch, style))),
      [hovered, chosen, stretchAt],
    ),
  );
  return <CodeView path={source.path} text={text} onEditor={setEditor} />;
}
