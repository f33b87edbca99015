// Stray spans are measured apart from the rest of their file, because naming them can take the whole build. So a
// file's own result depends on nothing but the file and its map, and can be kept.
import { type Layout, type Owner, provenFor } from "../formats/layout";
import { REASONS } from "../report/reasons";
import { addSizes, largestFirst, sizesOf } from "../report/sizes";
import type { DataSpan } from "../report/types";
import type { Source } from "../sourcemap/types";
import type { Breakdown, MeasuredFile, MeasuredSource, MeasuredStray } from "./measure";
import type { StraySpan } from "./stray-spans";

// No map's source is called this.
const PLACEHOLDER = "\0stray ";

/** The layout with other owners for some spans, which are in order. Line ends stay what they are. */
function overlay<Span extends { start: number; end: number }>(
  layout: Layout,
  spans: readonly Span[],
  ownerOf: (span: Span, index: number, result: Layout) => Owner,
): Layout {
  if (!spans.length) return layout;
  const result = layout.blank();
  const owners = spans.map((span, index) => ownerOf(span, index, result));
  const lineEnds = result.reason(REASONS.lineEnds);
  let next = 0;
  layout.forEach((_start, end, owner) => {
    for (; owner !== lineEnds && spans[next]?.start < end; next++) {
      result.claim(spans[next].start, owner);
      result.claim(Math.min(spans[next].end, end), owners[next]);
      if (spans[next].end > end) break;
    }
    result.claim(end, owner);
  });
  return result;
}

const addSource = (layout: Layout, name: string): Owner => provenFor(layout.sourceNames.push(name) - 1);

/** Gives each span a source of its own, which `takeStrays` takes out of the sums again. */
export const withStrays = (layout: Layout, spans: readonly StraySpan[]): Layout =>
  overlay(layout, spans, (_span, index, result) => addSource(result, PLACEHOLDER + index));

/** The layout as the report has it. */
export const withDataSpans = (layout: Layout, spans: readonly DataSpan[]): Layout =>
  overlay(layout, spans, ({ module, reason, sourceIndex }, _index, result) => {
    if (sourceIndex !== undefined) return provenFor(sourceIndex);
    if (module === undefined) return result.reason(reason ?? REASONS.unnamedData);
    const known = result.sourceNames.lastIndexOf(module);
    return known < 0 ? addSource(result, module) : provenFor(known);
  });

export function takeStrays(
  breakdown: Breakdown,
  spans: readonly StraySpan[],
  mapSources: readonly Source[],
): Breakdown & Pick<MeasuredFile, "strays"> {
  if (!spans.length) return breakdown;
  const byName = new Map(breakdown.sources.map((source) => [source.name, source]));
  const strays = spans.map((span, index): MeasuredStray => {
    const { bytes = 0, gzip = 0, brotli, unusedBytes } = byName.get(PLACEHOLDER + index) ?? {};
    const source = span.sourceIndex === undefined ? null : mapSources[span.sourceIndex].name;
    return { ...span, bytes, gzip, brotli, unusedBytes, ...(source && { source, namedBy: "map" }) };
  });
  return { ...breakdown, strays, sources: breakdown.sources.filter(({ name }) => !name.startsWith(PLACEHOLDER)) };
}

export const reasonFor = ({ form }: MeasuredStray): string =>
  form === "code" ? REASONS.foreignCode : REASONS.unnamedData;

/** Counts each stray for its module if it has been named, and else under a reason. */
export function settleStrays(file: MeasuredFile): MeasuredFile {
  if (!file.strays) return file;
  const sources: MeasuredSource[] = [...file.sources];
  const unattributed = [...file.unattributed];
  for (const stray of file.strays) {
    const { source: name, sourceIndex: index, unusedBytes } = stray;
    const reason = reasonFor(stray);
    const part = unattributed.find((each) => each.reason === reason);
    if (name) sources.push({ name, index, ...sizesOf(stray), mappedBytes: 0, unusedBytes });
    else if (part) addSizes(part, stray);
    else unattributed.push({ reason, ...sizesOf(stray) });
  }
  return { ...file, sources, unattributed: unattributed.sort(largestFirst) };
}
