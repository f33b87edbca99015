import * as z from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { reachable } from "../../util/collections";
import type { BuildFacts, DeclaredEntry } from "../build-facts";
import { chunkNodes } from "../chunk-nodes";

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

function filesOf(chunks: ViteManifest, key: string): string[] {
  const chunk = chunks.get(key);
  return chunk ? [chunk.file, ...chunk.css] : [];
}

/** The scripts and style sheets that some chunks need at once. */
export function initialFilesOf(chunks: ViteManifest, starts: string[]): string[] {
  return [...reachable(starts, (key) => chunks.get(key)?.imports ?? [])].flatMap((key) => filesOf(chunks, key));
}

export function factsOfManifest(chunks: ViteManifest, from: string): BuildFacts {
  const nodeOf = chunkNodes(
    (key: string) => filesOf(chunks, key),
    (key) => [...(chunks.get(key)?.imports ?? []), ...(chunks.get(key)?.dynamicImports ?? [])],
  );
  const entries = [...chunks]
    .filter(([, chunk]) => chunk.isEntry)
    .map(([name]): DeclaredEntry => ({
      name,
      kind: "entry",
      initial: initialFilesOf(chunks, [name]),
      lazy: [],
      lazyFrom: [nodeOf(name)],
    }));
  // `@vitejs/plugin-legacy` adds a second build, whose chunks have the same sources with "-legacy" put in.
  const isTwin = (key: string): boolean =>
    key.startsWith("vite/legacy-polyfills-") || (LEGACY_KEY.test(key) && chunks.has(key.replace(LEGACY_KEY, "")));
  const legacy = [...chunks].filter(([key, chunk]) => chunk.isEntry && isTwin(key)).map(([, chunk]) => chunk.file);
  return { from, entries, legacy, chunkSources: [...chunks].map(([path, { file }]) => ({ file, path })) };
}
