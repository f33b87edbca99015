// A backup is a folder: one file of JSON lines per table, one gzip file per content, and a manifest, written last.
import path from "node:path";
import * as z from "zod";

export const manifestSchema = z.object({
  format: z.literal(1),
  createdAt: z.string(),
  /** The rows have the shape that these leave. */
  migrations: z.array(z.string()),
  /** Each comes after those that it refers to. */
  tables: z.array(z.object({ name: z.string().regex(/^\w+$/), rows: z.number() })),
});
export type Manifest = z.output<typeof manifestSchema>;

export const manifestPath = (folder: string): string => path.join(folder, "manifest.json");
export const tablePath = (folder: string, name: string): string => path.join(folder, "tables", `${name}.jsonl.gz`);
export const contentPath = (folder: string, key: string): string =>
  path.join(folder, "files", `${path.basename(key)}.gz`);

export const rowsIn = ({ tables }: Manifest, table: string): number =>
  tables.find(({ name }) => name === table)?.rows ?? 0;
