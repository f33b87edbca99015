// A data module has no mappings, but the code that uses it has. Where the source says `messages[key]` and the output
// says `Dls[n]`, the variable `Dls` holds whatever `messages` was imported from.
import { bindingsOf, dataFormsOf, type DataImport, dataImportsOf, isDataFile } from "../formats/data-imports";
import type { DataForm } from "../formats/data-literals";
import { search } from "../sourcemap/binary-search";
import type { GeneratedText } from "../sourcemap/generated-text";
import { sourceText } from "../sourcemap/read";
import type { Source, SourceMap } from "../sourcemap/types";
import { DATA_HABITS } from "../toolchains/list";
import { getOrCreate } from "../util/collections";
import { Assignments } from "./assignments";
import { ImportResolver } from "./resolve-import";

/** One import of a data file, and what the generated code makes of it. */
export interface DataUse {
  /** The data file, named as the map would have named it. */
  source: string;
  forms: DataForm[];
  importer: number;
  /** `unused`: declared, but never mentioned again. `listed`: one of many files that a pattern matches. */
  kind: "declaration" | "unused" | "require" | "import()" | "listed";
  /** The generated variables that stand for it, each with an offset where it is used. */
  variables: Map<string, number>;
  /** The ids of modules, and the URLs of chunks, that are loaded for it. */
  ids: Set<string>;
  chunks: Set<string>;
}

/** A source that imports data. */
interface Importer {
  text: string;
  lineStarts: number[];
  uses: DataUse[];
  /** By the variable that each is imported into. */
  byBinding: Map<string, DataUse>;
  /** Where each `require` or `import()` of data stands in the text, in order. */
  calls: { start: number; end: number; use: DataUse }[];
}

type UseOf = (importer: number, specifier: string, kind: DataUse["kind"]) => DataUse;

const LOOK_AHEAD = 300;
const NAME_AT = /(?<![\w$]|[^.]\.)[\w$]+/y;
const NAME_OUTSIDE_PATH = /(?<![\w$/-])[\w$]+/g;
const LINE_END = /\r\n?|\n/g;
// A minifier may map only the specifier.
const CHUNK_IMPORT = /^(?:[^"'`;]{0,80}?\bimport\(\s*)?["'`]([^"'`]+\.[cm]?js)["'`]/;
const STATIC_IMPORT = /\bimport\b([\w$*{},\s]{1,2000}?)\bfrom\s*["']([^"']+)["']/g;
// An import of many files becomes an object with their paths as keys: `{"./de.json":a,"./fr.json":()=>import(…)}`.
const PATH_KEY = /["'](\.{0,2}\/[^"'\n]{1,300})["']:\s*([\w$]*)/g;
const FIRST_FOLDER = /^(\.\.?\/)+([^/]+(?=\/))?/;

/** One character for each byte, so that indexes are offsets. */
export const byteStringOf = (text: GeneratedText): string => new TextDecoder("latin1").decode(text.bytes);

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

const idLoadedAt = (code: string, offset: number): string | undefined =>
  DATA_HABITS.map((habits) => habits.idLoadedBy?.(code.slice(offset, offset + LOOK_AHEAD))).find(Boolean);

/** `map` must have its original positions. `code` is the text as a byte string. */
export function findDataUses(text: GeneratedText, code: string, map: SourceMap): DataUse[] {
  const resolver = new ImportResolver(map.sources);
  const useOf: UseOf = (importer, specifier, kind) => ({
    source: resolver.resolve(importer, specifier),
    forms: dataFormsOf(specifier),
    importer,
    kind,
    variables: new Map(),
    ids: new Set(),
    chunks: new Set(),
  });
  const importers = map.sources.map((source, index) => importerOf(source, index, useOf));

  const { count, line, column, source, originalLine, originalColumn } = map.mappings;
  for (let index = 0; index < count; index++) {
    const importer = source[index] >= 0 && importers[source[index]];
    if (!importer || line[index] < 0 || line[index] >= text.lineCount) continue;
    const original = importer.lineStarts[originalLine[index]] + originalColumn[index];
    if (original >= 0) noteUse(importer, original, code, text.offsetAt(line[index], column[index]));
  }

  const uses = [...importers.flatMap((importer) => importer?.uses ?? []), ...listedUses(text, code, map, useOf)];
  noteImportedVariables(uses, code);
  return uses;
}

function importerOf(source: Source, index: number, useOf: UseOf): Importer | null {
  const text = isDataFile(source.name ?? "") ? "" : (sourceText(source) ?? "").replace(/^\ufeff/, "");
  const imports = dataImportsOf(text);
  if (!imports.length) return null;
  const repeated = imports.some(({ bindings }) => bindings.length) ? repeatedNamesIn(text) : new Set<string>();
  const uses = imports.map((each) => useOf(index, each.specifier, kindOf(each, text, repeated)));
  return {
    text,
    lineStarts: [0, ...[...text.matchAll(LINE_END)].map((end) => end.index + end[0].length)],
    uses,
    byBinding: new Map(imports.flatMap(({ bindings }, at) => bindings.map((name) => [name, uses[at]]))),
    calls: imports.flatMap(({ call }, at) => (call ? { ...call, use: uses[at] } : [])),
  };
}

/** The data files that the generated code lists by their paths. */
function listedUses(text: GeneratedText, code: string, map: SourceMap, useOf: UseOf): DataUse[] {
  const { source } = map.mappings;
  const uses: DataUse[] = [];
  const listers = new Map<number, string>();
  const textOf = (index: number): string => getOrCreate(listers, index, () => sourceText(map.sources[index]) ?? "");
  for (const { 0: entry, 1: key, 2: variable, index: offset } of code.matchAll(PATH_KEY)) {
    const place = text.placeAt(offset);
    const mapping = map.mappings.firstFrom(place.line, place.column + 1) - 1;
    if (!isDataFile(key) || !(source[mapping] >= 0)) continue;
    const path = text.slice(offset + 1, offset + 1 + key.length);
    const use = useOf(source[mapping], path, "listed");
    const value = code.slice(offset + entry.length - variable.length, offset + entry.length + LOOK_AHEAD);
    const lister = map.sources[source[mapping]].name ?? "";
    const listed = DATA_HABITS.map((habits) => habits.listedModule?.(lister, value)).find(Boolean);
    if (listed) Object.assign(use, { source: `${listed.folder}/${path}`, ids: new Set([listed.id]) });
    else if (!mayList(textOf(source[mapping]), path)) continue;
    else if (variable) use.variables.set(variable, offset);
    else noteLoad(use, code, offset + entry.length);
    uses.push(use);
  }
  return uses;
}

/** The mapping before a list of paths may be another module's, from whose folder they would lead astray. */
function mayList(original: string, path: string): boolean {
  const folder = FIRST_FOLDER.exec(path)?.[0];
  return !folder || original.includes(folder);
}

function kindOf({ bindings, call }: DataImport, original: string, repeated: ReadonlySet<string>): DataUse["kind"] {
  if (call) return original.startsWith("import", call.start) ? "import()" : "require";
  return bindings.some((name) => repeated.has(name)) ? "declaration" : "unused";
}

/** The names that a text has more than once. */
function repeatedNamesIn(text: string): Set<string> {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const [name] of text.matchAll(NAME_OUTSIDE_PATH)) (seen.has(name) ? repeated : seen).add(name);
  return repeated;
}

function noteUse({ text, calls, byBinding }: Importer, original: number, code: string, offset: number): void {
  const call = calls[search(0, calls.length, (at) => calls[at].start <= original) - 1];
  if (call && original < call.end) noteLoad(call.use, code, offset);
  const use = byBinding.get(matchAt(NAME_AT, text, original) ?? "");
  const variable = use && matchAt(NAME_AT, code, offset);
  if (variable) getOrCreate(use.variables, variable, () => offset);
}

function noteLoad(use: DataUse, code: string, offset: number): void {
  const id = idLoadedAt(code, offset);
  const chunk = CHUNK_IMPORT.exec(code.slice(offset, offset + LOOK_AHEAD))?.[1];
  if (id) use.ids.add(id);
  else if (chunk) use.chunks.add(chunk);
}

/** A variable may only pass on what another chunk or module exports: `import{d as a}from"./b.js"`, `a=require(336)`. */
function noteImportedVariables(uses: DataUse[], code: string): void {
  const chunkOf = new Map<string, string>();
  for (const [, clause, url] of uses.length ? code.matchAll(STATIC_IMPORT) : [])
    for (const name of bindingsOf(clause)) chunkOf.set(name, url);

  const assignments = new Assignments(code, new Set(uses.flatMap(({ variables }) => [...variables.keys()])));
  for (const use of uses) {
    for (const [variable, offset] of use.variables) {
      const chunk = chunkOf.get(variable);
      const id = chunk ? undefined : idAmong(assignments.valuesBefore(variable, offset), code);
      if (chunk) use.chunks.add(chunk);
      if (id) use.ids.add(id);
      if (chunk || id) use.variables.delete(variable);
    }
  }
}

const LITERAL_AT = /(\/\*[^*]*\*\/\s*)?(JSON\.parse\(|["'`{[])/y;
const SHORTEST_DATA = /[^;]{100}/y;

/** The module that a variable was given, unless it was given data of its own since. `values` are the latest first. */
function idAmong(values: Iterable<number>, code: string): string | undefined {
  for (const value of values) {
    if (matchAt(LITERAL_AT, code, value) && matchAt(SHORTEST_DATA, code, value)) return undefined;
    const id = idLoadedAt(code, value);
    if (id) return id;
  }
  return undefined;
}
