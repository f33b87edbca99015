import { z } from "zod";
import { parseRaw, type RawJson } from "../sourcemap/json-scanner";

const offset = z.number().int().nonnegative();
const scriptSchema = z.object({
  url: z.string(),
  // DevTools' export, and Playwright's for CSS: the text, and the ranges that were used.
  text: z.string().nullish(),
  ranges: z.array(z.object({ start: offset, end: offset })).optional(),
  // V8's own, and Playwright's for scripts: nested ranges with counts.
  source: z.string().optional(),
  functions: z
    .array(z.object({ ranges: z.array(z.object({ startOffset: offset, endOffset: offset, count: z.number() })) }))
    .optional(),
});
const coverageSchema = z.union([
  z.array(scriptSchema),
  z.object({ result: z.array(scriptSchema) }).transform(({ result }) => result),
]);

export interface ScriptCoverage {
  url: string;
  /** Of the text that was run, in UTF-16 units, if the file says. */
  length: number | null;
  /** In UTF-16 units. A later range overrides an earlier one. */
  ranges: { start: number; end: number; ran: boolean }[];
}

export function readCoverage(json: RawJson): ScriptCoverage[] {
  return coverageSchema.parse(parseRaw(json)).map(({ url, text, source, ranges = [], functions = [] }) => {
    const counted = functions
      .flatMap((each) => each.ranges)
      .map(({ startOffset, endOffset, count }) => ({ start: startOffset, end: endOffset, ran: count > 0 }));
    const outerFirst = counted.sort((a, b) => b.end - b.start - (a.end - a.start));
    return {
      url,
      length: (text ?? source)?.length ?? null,
      ranges: [...ranges.map((range) => ({ ...range, ran: true })), ...outerFirst],
    };
  });
}
