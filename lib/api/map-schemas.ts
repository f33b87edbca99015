import * as z from "zod";
import type { LookupResult } from "../symbolicate/lookup-query";
import type { MetroSymbolication } from "../symbolicate/metro-protocol";
import type { Symbolication } from "../symbolicate/symbolicate";
import { STACK_WARNING_CODES } from "../symbolicate/warning-codes";
import { count } from "./size-schemas";

export const place = z.object({ line: count.describe("From 1."), column: count.describe("From 0.") });
const position = place.extend({
  source: z.string().nullable(),
  name: z.string().nullable(),
  functionName: z.string().nullable(),
});

export const lookupResult = position
  .extend({ end: place.nullable().optional() })
  .meta({ id: "Position" }) satisfies z.ZodType<LookupResult>;
export const validation = z.object({
  valid: z.boolean(),
  problems: z.array(z.object({ message: z.string(), place: z.string() })),
});

const frame = position
  .extend({
    text: z.string(),
    reason: z.string().optional().describe("Why `source` is null."),
    doubt: z.string().optional().describe("In a stack that does not fit the build, what is wrong with this frame."),
    isNamedByCaller: z.boolean().optional().describe("`functionName` is what its caller calls it."),
    isLibrary: z.boolean().optional(),
    isInlined: z.boolean().optional(),
    generated: place.extend({ file: z.string() }).optional(),
    sourceIndex: count.optional(),
    context: z.object({ firstLine: count, lines: z.array(z.string()), cutColumns: count }).optional(),
  })
  .meta({ id: "Frame" });

const metroFrame = z
  .looseObject({
    file: z.string().nullish(),
    lineNumber: count.nullish(),
    column: count.nullish(),
    methodName: z.string().nullish(),
    collapse: z.boolean().optional(),
  })
  .meta({ id: "MetroFrame" });

export const stack = z
  .union([z.string().max(2e6), z.array(metroFrame).max(2000)])
  .describe("Text, or frames as Metro's /symbolicate takes them.");
export type StackInput = z.output<typeof stack>;

const warnings = z
  .array(z.object({ code: z.enum(STACK_WARNING_CODES), message: z.string() }))
  .describe("`stack-mismatch` says that the stack looks like another build's.");

export const textSymbolication: z.ZodObject<{ [Key in keyof Symbolication]: z.ZodType<Symbolication[Key]> }> = z.object(
  {
    frames: z.array(frame),
    errors: z
      .array(z.object({ message: z.string().nullable(), isCause: z.boolean(), firstFrame: count }))
      .describe("The errors in the text, each with the index of its first frame."),
    warnings,
  },
);
export const metroSymbolication: z.ZodObject<{
  [Key in keyof MetroSymbolication]: z.ZodType<MetroSymbolication[Key]>;
}> = z.object({
  stack: z.array(metroFrame),
  codeFrame: z
    .object({ content: z.string(), location: z.object({ row: count, column: count }), fileName: z.string() })
    .nullable(),
  warnings,
});
