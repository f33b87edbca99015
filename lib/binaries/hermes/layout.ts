import { Layout } from "../../formats/layout";
import type { SourceMap } from "../../sourcemap/types";
import { claimFunction } from "../function-layout";
import type { HermesBytecode } from "./bytecode";

/** A body that several functions share is counted once, for the first of them. */
export function layOutHermes({ tables, bodies }: HermesBytecode, map: SourceMap | null, gapReason: string): Layout {
  const layout = new Layout(map?.sources.map((source) => source.name));
  const gap = layout.reason(gapReason);
  const between = layout.reason("Hermes jump tables");
  const parts = [...tables, ...bodies.map((body) => ({ start: body.offset, end: body.offset + body.size, body }))].sort(
    (a, b) => a.start - b.start,
  );
  for (const part of parts) {
    layout.claim(part.start, between);
    if ("name" in part) layout.claim(part.end, layout.reason(`Hermes ${part.name}`));
    else if (map) claimFunction(layout, map.mappings, { line: 0, column: part.body.virtualOffset }, part.end, gap);
    else layout.claim(part.end, gap);
  }
  return layout;
}
