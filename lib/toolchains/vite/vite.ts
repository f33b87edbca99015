import { outlineJson } from "../../formats/json-document";
import type { BuildFacts } from "../build-facts";
import type { JsonFile, Toolchain } from "../toolchain";
import { viteData } from "./data";
import { viteSources } from "./sources";

export const VITE_MANIFEST = "vite-manifest";

export const vite: Toolchain = {
  manifests: [
    { kind: VITE_MANIFEST, label: "Vite manifest", recognises: isManifest, usualPath: /(^|\/)\.vite\/manifest\.json$/ },
  ],
  splitting: {
    // The polyfill for preloading, which opens the entry of every page.
    wrote: ({ code }) => code.includes('link[rel="modulepreload"]'),
    loader: { bytes: 1750, gzip: 850 },
  },
  sources: viteSources,
  data: viteData,
  async survey(build) {
    const facts: BuildFacts[] = [];
    for (const from of build.manifestsOf(VITE_MANIFEST)) {
      const { factsOfManifest, readViteManifest } = await import("./manifest");
      const chunks = await build.readJson(from, readViteManifest);
      if (chunks) facts.push(factsOfManifest(chunks, from));
    }
    return { facts };
  },
};

function isManifest({ name, fields }: JsonFile): boolean {
  if (!/manifest[^/]*\.json$/.test(name)) return false;
  // The last field of a file that is cut off is empty.
  const chunks = [...fields.values()].filter((raw) => raw.length);
  return chunks.length > 0 && chunks.every((raw) => outlineJson(raw).fields.has("file"));
}
