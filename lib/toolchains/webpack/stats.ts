import * as z from "zod";
import { JsonScanner, OPEN_BRACKET, type RawJson } from "../../sourcemap/json-scanner";
import { getOrCreate } from "../../util/collections";

const id = z.union([z.string(), z.number()]).transform(String);
const ids = z.array(id).catch([]);
const texts = z.array(z.string()).catch([]);
const optionalText = z.string().nullable().catch(null);

const reasonSchema = z.object({
  moduleName: optionalText,
  resolvedModule: optionalText,
  type: optionalText,
  userRequest: optionalText,
  active: z.boolean().catch(true),
});
const moduleSchema = z.object({
  id: id.optional().catch(undefined),
  name: optionalText,
  identifier: optionalText,
  moduleType: optionalText,
  size: z.number().catch(0),
  chunks: ids,
  // With `groupReasonsByOrigin`, the reasons stand under headings.
  reasons: z
    .array(z.union([z.object({ children: z.array(reasonSchema) }).transform((group) => group.children), reasonSchema]))
    .transform((reasons) => reasons.flat())
    .catch([]),
  optimizationBailout: texts,
});
const chunkSchema = z.object({
  id: id.catch(""),
  names: texts,
  files: texts,
  initial: z.boolean().catch(false),
  entry: z.boolean().catch(false),
  children: ids,
  parents: ids,
  siblings: ids,
});
const assetSchema = z.object({ type: optionalText, name: optionalText, size: z.number().catch(0) });
const entrypointSchema = z.object({
  chunks: ids,
  assets: z.array(z.union([z.string(), z.object({ name: z.string() }).transform((asset) => asset.name)])).catch([]),
});

export type StatsModule = z.infer<typeof moduleSchema> & {
  /** The modules that were concatenated into this one. */
  inner: StatsModule[];
};
export type StatsChunk = z.infer<typeof chunkSchema>;

export interface Compilation {
  name?: string;
  /** On the machine that built it. */
  outputPath?: string;
  modules: StatsModule[];
  chunks: StatsChunk[];
  assets: { name: string; size: number }[];
  entrypoints: Record<string, z.infer<typeof entrypointSchema>>;
}

/** Reads webpack or Rspack stats one record at a time, so that their size is not bound by the longest string. */
export function readWebpackStats(json: RawJson): Compilation[] {
  const scanner = new JsonScanner(json);
  const compilations: Compilation[] = [];
  readCompilation(scanner, compilations);
  return compilations;
}

function eachListed(scanner: JsonScanner, visit: () => void): void {
  if (scanner.peek() === OPEN_BRACKET) scanner.eachItem(visit);
  else scanner.skip();
}

/** Parses an object's known fields, hands its `nested` lists to `visit`, and steps over the rest. */
function readRecord<S extends z.ZodObject>(
  scanner: JsonScanner,
  schema: S,
  nested: string[],
  visit: (key: string) => void,
): z.infer<S> {
  const record: Record<string, unknown> = {};
  scanner.eachField((key) => {
    if (nested.includes(key)) eachListed(scanner, () => visit(key));
    else if (Object.hasOwn(schema.shape, key)) record[key] = scanner.value();
    else scanner.skip();
  });
  for (const key in schema.shape) record[key] ??= null;
  return schema.parse(record);
}

function readModule(scanner: JsonScanner, into: StatsModule[]): void {
  const inner: StatsModule[] = [];
  // With `groupModulesBy…`, a record is only a heading over its children.
  let isHeading = false;
  const record = readRecord(scanner, moduleSchema, ["modules", "children"], (key) => {
    isHeading ||= key === "children";
    readModule(scanner, key === "modules" ? inner : into);
  });
  if (record.name !== null && !isHeading) into.push({ ...record, inner });
}

function readAsset(scanner: JsonScanner, into: Compilation["assets"]): void {
  const { type, name, size } = readRecord(scanner, assetSchema, ["children", "related"], () =>
    readAsset(scanner, into),
  );
  if (name !== null && !type?.startsWith("assets by")) into.push({ name, size });
}

function readCompilation(scanner: JsonScanner, into: Compilation[]): void {
  const compilation: Compilation = { modules: [], chunks: [], assets: [], entrypoints: {} };
  const modulesInChunks = new Map<string, { module: StatsModule; chunks: Set<string> }>();
  const children: Compilation[] = [];
  const readChunk = (): void => {
    const modules: StatsModule[] = [];
    const chunk = readRecord(scanner, chunkSchema, ["modules"], () => readModule(scanner, modules));
    compilation.chunks.push(chunk);
    for (const module of modules) {
      const key = module.identifier ?? module.name ?? "";
      getOrCreate(modulesInChunks, key, () => ({ module, chunks: new Set(module.chunks) })).chunks.add(chunk.id);
    }
  };
  scanner.eachField((key) => {
    if (key === "modules") eachListed(scanner, () => readModule(scanner, compilation.modules));
    else if (key === "assets") eachListed(scanner, () => readAsset(scanner, compilation.assets));
    else if (key === "chunks") eachListed(scanner, readChunk);
    else if (key === "children") eachListed(scanner, () => readCompilation(scanner, children));
    else if (key === "entrypoints")
      compilation.entrypoints = z.record(z.string(), entrypointSchema).catch({}).parse(scanner.value());
    else if (key === "name" || key === "outputPath")
      compilation[key] = optionalText.parse(scanner.value()) ?? undefined;
    else scanner.skip();
  });
  if (!compilation.modules.length)
    compilation.modules = [...modulesInChunks.values()].map(({ module, chunks }) => ({
      ...module,
      chunks: [...chunks],
    }));
  // The children of a real compilation are loaders' and plugins' helpers; those of an empty one are its configs.
  const isReal = compilation.assets.length || compilation.chunks.length || compilation.modules.length;
  into.push(...(isReal ? [compilation] : children));
}

export const leavesOf = (module: StatsModule): StatsModule[] =>
  module.inner.length ? module.inner.flatMap(leavesOf) : [module];

/** A stats name as a source map would have it, so that both give the same module path. */
export const sourceNameOf = (name: string): string => `webpack:///${name.replace(/ \+ \d+ modules?$/, "")}`;
