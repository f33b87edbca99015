import { useEffect, useEffectEvent } from "react";
import type { Place } from "@/lib/sourcemap/types";
import { type Editor, monaco } from "../editor/monaco";
import styles from "./inspector.module.css";

/** An original position. It is what the two sides have in common. */
export interface Anchor extends Place {
  source: number;
}

/** Part of one row of an editor, from 0. */
export interface Stretch {
  row: number;
  start: number;
  end: number;
}

export type Decoration = monaco.editor.IModelDeltaDecoration;

const TONE_COUNT = 5;

export const isSameAnchor = (a: Anchor | null, b: Anchor | null): boolean =>
  a?.source === b?.source && a?.line === b?.line && a?.column === b?.column;
export const rangeOf = ({ row, start, end }: Stretch): monaco.Range =>
  new monaco.Range(row + 1, start + 1, row + 1, end + 1);
export const decorated = (stretch: Stretch, className: string): Decoration => ({
  range: rangeOf(stretch),
  options: { className },
});

/** From the position alone, so that both sides agree without asking each other. */
export const toneOf = ({ line, column }: Place): string =>
  styles[`tone${(Math.imul(line * 131 + column, 0x9e3779b1) >>> 8) % TONE_COUNT}`];

/** Keeps an editor decorated for the range in view only. `decorate` must keep its identity while its answer holds. */
export function useVisibleDecorations(editor: Editor | null, decorate: (from: Place, to: Place) => Decoration[]): void {
  useEffect(() => {
    if (!editor?.getModel()) return;
    const collection = editor.createDecorationsCollection();
    let pending = 0;
    const update = (): void => {
      const ranges = editor
        .getVisibleRanges()
        .map((range) =>
          decorate(
            { line: range.startLineNumber - 1, column: range.startColumn - 1 },
            { line: range.endLineNumber - 1, column: range.endColumn },
          ),
        );
      collection.set(ranges.flat());
    };
    const updateSoon = (): void => {
      cancelAnimationFrame(pending);
      pending = requestAnimationFrame(update);
    };
    const listeners = [editor.onDidScrollChange(updateSoon), editor.onDidLayoutChange(updateSoon)];
    update();
    return () => {
      cancelAnimationFrame(pending);
      listeners.forEach((listener) => listener.dispose());
      collection.clear();
    };
  }, [editor, decorate]);
}

/** Reports the place under the pointer, and the place that a click or a key puts the cursor at. */
export function usePointing(
  editor: Editor | null,
  onHover: (place: Place | null) => void,
  onPick: (place: Place) => void,
): void {
  const hover = useEffectEvent(onHover);
  const pick = useEffectEvent(onPick);
  useEffect(() => {
    const placeOf = ({ lineNumber, column }: monaco.Position): Place => ({ line: lineNumber - 1, column: column - 1 });
    // The position is the nearest gap between characters; the character under the pointer may be the one before it.
    const under = ({ target, event }: monaco.editor.IEditorMouseEvent): Place | null => {
      if (target.type !== monaco.editor.MouseTargetType.CONTENT_TEXT) return null;
      const gapLeft =
        (editor?.getDomNode()?.getBoundingClientRect().left ?? 0) +
        (editor?.getScrolledVisiblePosition(target.position)?.left ?? 0);
      return placeOf(event.browserEvent.clientX < gapLeft ? target.position.delta(0, -1) : target.position);
    };
    const listeners = editor && [
      editor.onMouseMove((event) => hover(under(event))),
      editor.onMouseLeave(() => hover(null)),
      editor.onMouseUp((event) => {
        const place = under(event);
        if (place && editor.getSelection()?.isEmpty()) pick(place);
      }),
      editor.onDidChangeCursorPosition(({ position, source }) => source === "keyboard" && pick(placeOf(position))),
    ];
    return () => listeners?.forEach((listener) => listener.dispose());
  }, [editor]);
}

export function useReveal(editor: Editor | null, stretch: Stretch | undefined): void {
  const { row, start } = stretch ?? {};
  useEffect(() => {
    if (!editor?.getModel() || row === undefined || start === undefined) return;
    const position = { lineNumber: row + 1, column: start + 1 };
    if (!editor.hasTextFocus()) editor.setPosition(position);
    editor.revealPositionInCenterIfOutsideViewport(position, monaco.editor.ScrollType.Immediate);
  }, [editor, row, start]);
}
