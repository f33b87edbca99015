import * as z from "zod";
import type { Visit } from "../../report/visit";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";

const count = z.int().nonnegative();
const milliseconds = z.number().nonnegative();

export const visitSchema = z.object({
  url: z.string(),
  device: z.enum(["desktop", "mobile"]),
  settledMs: milliseconds.nullable().describe("Null if it was still loading at the time limit."),
  profile: z.string().optional().describe("The path of its CPU profile."),
  requests: z.array(
    z.object({
      url: z.string(),
      file: z.string().nullable().describe("Null for the document."),
      isInitial: z.boolean(),
      transferred: count,
      encoding: z.string().nullable(),
      initiator: z.string().nullable(),
      startMs: milliseconds,
      firstByteMs: milliseconds,
      endMs: milliseconds,
      unusedBytes: count.optional(),
    }),
  ),
}) satisfies z.ZodType<Visit>;

const manifestSchema = z.object({
  chunkscopeMeasurement: z.literal(1),
  browser: z.string(),
  pages: z.array(visitSchema.extend({ name: z.string() })),
  failedPages: z.array(z.object({ name: z.string(), cause: z.string() })),
  files: z.array(
    z.object({
      path: z.string(),
      /** Its host, and the folder that holds that host's files. */
      thirdParty: z.object({ host: z.string(), folder: z.string() }).optional(),
      /** Those that none of the pages ran. */
      unusedBytes: count.optional(),
      isMapPublic: z.boolean().optional(),
    }),
  ),
});

/** What `chunkscope measure` writes beside the files. Its paths are from its own folder. */
export type Measurement = z.output<typeof manifestSchema>;

export const readMeasurement = (json: RawJson): Measurement => manifestSchema.parse(parseRaw(json));
