import * as z from "zod";
import { lookupResult, metroSymbolication, place, stack, textSymbolication, validation } from "../map-schemas";
import type { Operation } from "../operation";
import { buildFields, buildInfo, pageOf, text } from "../schemas";

const group = "Source maps";
const file = text(2000).describe("A file of the report.");
const target = text()
  .optional()
  .describe("One of the build's targets. The default is the one that has the files named.");
const resolved = textSymbolication.extend({ target: z.string().describe("The target that it was resolved in.") });
const found = { build: buildInfo, foundBy: z.enum(["release", "debug-id", "file-names", "fit"]) };

export const mapOperations = {
  "POST /builds/{id}/symbolicate": {
    group,
    summary: "Resolve a stack trace",
    description: "Text gives `frames`. A list of frames is answered as Metro's /symbolicate would.",
    access: "sources",
    query: z.object({ target }),
    body: z.object({ stack }),
    response: z.union([resolved, metroSymbolication]),
  },
  "POST /projects/{slug}/symbolicate": {
    group,
    summary: "Resolve a stack trace, finding its build",
    description:
      "The build is the newest that has the release or commit given, or else a debug id in the text, or else the most of the stack's file names. Where several have those, it is the newest whose code fits the stack.",
    access: "sources",
    query: z.object({ target }),
    body: buildFields.pick({ release: true, commit: true, label: true }).extend({ stack }),
    response: z.union([resolved.extend(found), metroSymbolication.extend(found)]),
  },
  "GET /builds/{id}/lookup": {
    group,
    summary: "Look up positions in a file's map",
    access: "sources",
    query: z.object({
      file,
      target,
      at: text(20_000).describe("Comma-separated LINE:COLUMN, or ranges LINE:COLUMN-LINE:COLUMN."),
      bias: z.enum(["before", "after"]).default("before"),
      source: text(2000)
        .optional()
        .describe("Take the positions to be in this source, and list their generated places."),
    }),
    response: pageOf(z.union([lookupResult, z.array(place), z.null()])),
  },
  "GET /builds/{id}/validate": {
    group,
    summary: "Check a file's map strictly against ECMA-426",
    access: "sources",
    query: z.object({ file, target }),
    response: validation,
  },
} as const satisfies Record<string, Operation>;
