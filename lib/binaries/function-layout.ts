import { type Layout, mappedTo, type Owner, provenFor } from "../formats/layout";
import type { Mappings } from "../sourcemap/mappings";
import type { Place } from "../sourcemap/types";

/**
 * Claims one function of a binary file, from the layout's end up to `end`. `origin` is the generated position of its
 * first byte. No mapping reaches beyond its function, and unmapped opcodes go to the source of the code beside them.
 */
export function claimFunction(layout: Layout, mappings: Mappings, origin: Place, end: number, gap: Owner): void {
  const start = layout.length;
  const first = mappings.firstFrom(origin.line, origin.column);
  const last = mappings.firstFrom(origin.line, origin.column + end - start);
  let nearest = mappings.source.subarray(first, last).find((source) => source >= 0);
  if (nearest === undefined) return layout.claim(end, gap);

  let owner = provenFor(nearest);
  for (let index = first; index < last; index++) {
    const source = mappings.source[index];
    // Most mappings continue the source before them.
    if (source >= 0 && owner === mappedTo(source)) continue;
    layout.claim(start + mappings.column[index] - origin.column, owner);
    if (source >= 0) nearest = source;
    owner = source >= 0 ? mappedTo(source) : provenFor(nearest);
  }
  layout.claim(end, owner);
}
