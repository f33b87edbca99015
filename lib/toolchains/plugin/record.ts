import * as z from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";

const recordSchema = z.object({
  chunkscopePlugin: z.literal(1),
  entries: z.array(z.string()),
  imports: z.array(z.tuple([z.string(), z.string(), z.enum(["static", "dynamic"])])),
  /** By the package's folder. */
  versions: z.record(z.string(), z.string()),
  /** The names of the workspace packages, by folder. */
  workspaces: z.record(z.string(), z.string()).optional(),
});

/** What the plugin saves beside the output. Paths are relative to the project, with forward slashes. */
export type PluginRecord = z.output<typeof recordSchema>;

export const readPluginRecord = (json: RawJson): PluginRecord => recordSchema.parse(parseRaw(json));
