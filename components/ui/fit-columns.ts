// A table that is too wide for its place gives up columns, the least telling first, rather than scroll its figures away.
import { createContext, type RefObject, use, useLayoutEffect, useState } from "react";
import { useSize } from "@/lib/client/use-size";

export interface FittedColumn {
  key: string;
  /** `wide` takes the spare width. `bar` and `action` have no visible heading. */
  shape?: "wide" | "number" | "bar" | "action";
  /** It stays however narrow the table is, as its name and its main figure do unasked. */
  isEssential?: boolean;
}

/** The key of the column that holds a table's main figure, such as the chosen metric. Else it is the last number. */
export const MainFigureContext = createContext("bytes");

/** Bars go first, then words (which have no shape), then numbers, and buttons last. */
const LEAVING_ORDER: FittedColumn["shape"][] = ["bar", undefined, "number", "action"];

/** The keys of the columns that may go, in the order in which they do. Of one shape, the farthest from the figure is first. */
function spareKeysOf(columns: readonly FittedColumn[], mainKey: string): string[] {
  const numbers = columns.filter(({ shape }) => shape === "number");
  const name = columns.find(({ shape }) => shape === "wide") ?? columns[0];
  const lastResort = columns.some(({ isEssential }) => isEssential) ? undefined : numbers.at(-1);
  const figure = numbers.find(({ key, isEssential }) => isEssential ?? key === mainKey) ?? lastResort;
  const distanceOf = (column: FittedColumn): number =>
    Math.abs(columns.indexOf(column) - columns.indexOf(figure ?? name));
  return columns
    .filter((column) => column !== name && column !== figure && !column.isEssential)
    .sort((a, b) => LEAVING_ORDER.indexOf(a.shape) - LEAVING_ORDER.indexOf(b.shape) || distanceOf(b) - distanceOf(a))
    .map(({ key }) => key);
}

/** The keys of the columns that there is no room for in `frame`, whose headings carry theirs as `data-key`. */
export function useCrowdedOut(frame: RefObject<HTMLElement | null>, columns: readonly FittedColumn[]): string[] {
  const spareKeys = spareKeysOf(columns, use(MainFigureContext));
  // With another width or other columns, all of them are tried again.
  const situation = `${useSize(frame).width} ${spareKeys.join()}`;
  const [fit, setFit] = useState({ situation, count: 0 });
  const count = fit.situation === situation ? fit.count : 0;

  // After every render, as any new row can widen a column.
  // eslint-disable-next-line react-hooks/exhaustive-deps -- It settles, since `count` only rises to a limit.
  useLayoutEffect(() => {
    if (!frame.current) return;
    let excess = frame.current.scrollWidth - frame.current.clientWidth;
    const headings = [...frame.current.querySelectorAll("th")];
    let needed = count;
    for (; excess > 0 && needed < spareKeys.length; needed++)
      excess -= headings.find(({ dataset }) => dataset.key === spareKeys[needed])?.offsetWidth ?? 0;
    if (needed > count) setFit({ situation, count: needed });
  });
  return spareKeys.slice(0, count);
}
