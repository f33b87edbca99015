import { z } from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { reachable } from "../../util/collections";
import type { BuildFacts, DeclaredEntry } from "../build-facts";

const texts = z.array(z.string()).default([]);
const manifestSchema = z.record(
  z.string(),
  z.object({ file: z.string(), isEntry: z.boolean().optional(), imports: texts, dynamicImports: texts, css: texts }),
);

export function readViteManifest(json: RawJson): BuildFacts {
  const chunks = new Map(Object.entries(manifestSchema.parse(parseRaw(json))));
  const filesFrom = (start: string, edges: ("imports" | "dynamicImports")[]): string[] =>
    [...reachable([start], (key) => edges.flatMap((edge) => chunks.get(key)?.[edge] ?? []))].flatMap((key) => {
      const chunk = chunks.get(key);
      return chunk ? [chunk.file, ...chunk.css] : [];
    });
  const entries = [...chunks]
    .filter(([, chunk]) => chunk.isEntry)
    .map(([name]): DeclaredEntry => ({
      name,
      kind: "entry",
      initial: filesFrom(name, ["imports"]),
      lazy: filesFrom(name, ["imports", "dynamicImports"]),
    }));
  return { entries, lazy: [], outputs: [] };
}
