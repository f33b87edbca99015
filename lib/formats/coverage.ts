import * as z from "zod";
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
    .array(
      z.object({
        functionName: z.string().optional(),
        ranges: z.array(z.object({ startOffset: offset, endOffset: offset, count: z.number() })),
      }),
    )
    .optional(),
});
const coverageSchema = z.union([
  z.array(scriptSchema),
  z.object({ result: z.array(scriptSchema) }).transform(({ result }) => result),
]);

export interface ScriptCoverage {
  url: string;
  /** The text that was run, if the file has it. */
  text: string | null;
  /** Of that text in UTF-16 units, if V8 saw its top level run. */
  length: number | null;
  /** Those that V8 lists, apart from the ones that it makes up. */
  functions: { name: string; start: number; end: number }[];
  /** In UTF-16 units. A later range overrides an earlier one. */
  ranges: { start: number; end: number; ran: boolean }[];
}

export function readCoverage(json: RawJson): ScriptCoverage[] {
  return coverageSchema.parse(parseRaw(json)).map(({ url, text, source, ranges = [], functions = [] }) => {
    const counted = functions
      .flatMap((each) => each.ranges)
      .map(({ startOffset, endOffset, count }) => ({ start: startOffset, end: endOffset, ran: count > 0 }));
    const outerFirst = counted.sort((a, b) => b.end - b.start - (a.end - a.start));
    const listed = functions.flatMap(({ functionName: name = "", ranges: [own] }) =>
      own ? [{ name, start: own.startOffset, end: own.endOffset }] : [],
    );
    const top = listed.find(({ name, start }) => !name && start === 0);
    return {
      url,
      text: text ?? source ?? null,
      length: top?.end ?? null,
      // Such as "<instance_members_initializer>".
      functions: listed.filter((each) => each !== top && !each.name.startsWith("<")),
      ranges: [...ranges.map((range) => ({ ...range, ran: true })), ...outerFirst],
    };
  });
}
