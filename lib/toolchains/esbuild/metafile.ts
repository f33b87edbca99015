import * as z from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { reachable } from "../../util/collections";
import type { BuildFacts, DeclaredEntry } from "../build-facts";
import { chunkNodes } from "../chunk-nodes";
import type { GraphSink } from "../toolchain";

const imports = z
  .array(
    z.object({ path: z.string(), kind: z.string(), external: z.boolean().optional(), original: z.string().optional() }),
  )
  .default([]);

const metafileSchema = z.object({
  inputs: z.record(z.string(), z.object({ imports })),
  outputs: z.record(
    z.string(),
    z.object({
      bytes: z.number(),
      imports,
      entryPoint: z.string().optional(),
      cssBundle: z.string().optional(),
      inputs: z.record(z.string(), z.object({ bytesInOutput: z.number() })).default({}),
    }),
  ),
});

export type Metafile = z.infer<typeof metafileSchema>;

export const readMetafile = (json: RawJson): Metafile => metafileSchema.parse(parseRaw(json));

/** The outputs of the real entry points. esbuild also calls every target of `import()` an entry point. */
function entryOutputsOf({ outputs }: Metafile): string[] {
  const lazy = new Set(
    Object.values(outputs).flatMap((output) => output.imports.filter(isDynamic).map(({ path }) => path)),
  );
  return Object.keys(outputs).filter((name) => outputs[name].entryPoint && !lazy.has(name));
}

const isDynamic = ({ kind }: { kind: string }): boolean => kind === "dynamic-import";

export function factsOfMetafile(metafile: Metafile, from: string): BuildFacts {
  const outputs = new Map(Object.entries(metafile.outputs));
  const importsOf = (name: string): Metafile["outputs"][string]["imports"] =>
    outputs.get(name)?.imports.filter(({ external }) => !external) ?? [];
  const staticImportsOf = (name: string): string[] =>
    importsOf(name).flatMap((edge) => (isDynamic(edge) ? [] : edge.path));
  const stylesOf = (name: string): string[] => [outputs.get(name)?.cssBundle ?? []].flat();
  const nodeOf = chunkNodes(
    (name: string) => [name, ...stylesOf(name)],
    (name) => importsOf(name).map(({ path }) => path),
  );
  const entries = entryOutputsOf(metafile).map((name): DeclaredEntry => ({
    name: outputs.get(name)?.entryPoint ?? name,
    kind: "entry",
    initial: [...reachable([name], staticImportsOf), ...stylesOf(name)],
    lazy: [],
    lazyFrom: [nodeOf(name)],
  }));
  return {
    from,
    entries,
    outputs: [...outputs].map(([name, { bytes, inputs }]) => ({
      name,
      bytes,
      modules: Object.entries(inputs).map(([source, input]) => ({ source, bytes: input.bytesInOutput })),
      areModuleSizesRelative: false,
    })),
  };
}

export function importsInMetafile(metafile: Metafile, graph: GraphSink, pathOf: (name: string) => string): void {
  for (const output of entryOutputsOf(metafile)) graph.addEntry(pathOf(metafile.outputs[output].entryPoint ?? ""));
  for (const [name, { imports }] of Object.entries(metafile.inputs)) {
    // A plugin's modules are named "namespace:path".
    if (/^[\w-]{2,}:/.test(name)) graph.addNotes?.(pathOf(name), { isVirtual: true });
    for (const { path, kind, external } of imports)
      if (!external) graph.addImport(pathOf(name), pathOf(path), kind === "dynamic-import");
  }
}
