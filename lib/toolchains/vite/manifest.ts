import { z } from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { reachable } from "../../util/collections";
import type { BuildFacts, DeclaredEntry } from "../build-facts";

const texts = z.array(z.string()).default([]);
const chunkSchema = z.object({
  file: z.string(),
  isEntry: z.boolean().optional(),
  imports: texts,
  dynamicImports: texts,
  css: texts,
});

const LEGACY_KEY = /-legacy(?=(\.\w+)?$)/;

/** Chunks by the source that each starts from. */
export type ViteManifest = ReadonlyMap<string, z.output<typeof chunkSchema>>;

export const readViteManifest = (json: RawJson): ViteManifest =>
  new Map(Object.entries(z.record(z.string(), chunkSchema).parse(parseRaw(json))));

/** The scripts and style sheets that some chunks need at once, and all that they can come to load. */
export function filesOfChunks(chunks: ViteManifest, starts: string[]): Pick<DeclaredEntry, "initial" | "lazy"> {
  const filesAlong = (edges: ("imports" | "dynamicImports")[]): string[] =>
    [...reachable(starts, (key) => edges.flatMap((edge) => chunks.get(key)?.[edge] ?? []))].flatMap((key) => {
      const chunk = chunks.get(key);
      return chunk ? [chunk.file, ...chunk.css] : [];
    });
  return { initial: filesAlong(["imports"]), lazy: filesAlong(["imports", "dynamicImports"]) };
}

export function factsOfManifest(chunks: ViteManifest, from: string): BuildFacts {
  const entries = [...chunks]
    .filter(([, chunk]) => chunk.isEntry)
    .map(([name]): DeclaredEntry => ({ name, kind: "entry", ...filesOfChunks(chunks, [name]) }));
  // `@vitejs/plugin-legacy` adds a second build, whose chunks have the same sources with "-legacy" put in.
  const isTwin = (key: string): boolean =>
    key.startsWith("vite/legacy-polyfills-") || (LEGACY_KEY.test(key) && chunks.has(key.replace(LEGACY_KEY, "")));
  const legacy = [...chunks].filter(([key, chunk]) => chunk.isEntry && isTwin(key)).map(([, chunk]) => chunk.file);
  return { from, entries, legacy, chunkSources: [...chunks].map(([path, { file }]) => ({ file, path })) };
}
