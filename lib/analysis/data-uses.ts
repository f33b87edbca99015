// A data module has no mappings, but the code that uses it has. Where the source says `messages[key]` and the output
// says `Dls[n]`, the variable `Dls` holds whatever `messages` was imported from.
import { bindingsOf, dataFormsOf, type DataImport, dataImportsOf, isDataFile } from "../formats/data-imports";
import type { DataForm } from "../formats/data-literals";
import type { GeneratedText } from "../sourcemap/generated-text";
import { sourceText } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import { DATA_HABITS } from "../toolchains/list";
import { getOrCreate } from "../util/collections";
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

interface Importer {
  text: string;
  lineStarts: number[];
  imports: [DataImport, DataUse][];
}

const LOOK_AHEAD = 300;
const DECLARATION_REACH = 500_000;
const NAME_AT = /(?<![\w$]|[^.]\.)[\w$]+/y;
const ASSIGNMENT_AT = /(?<![\w$.])[\w$]+\s*=\s*/y;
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
  const useOf = (importer: number, specifier: string, kind: DataUse["kind"]): DataUse => ({
    source: resolver.resolve(importer, specifier),
    forms: dataFormsOf(specifier),
    importer,
    kind,
    variables: new Map(),
    ids: new Set(),
    chunks: new Set(),
  });
  const importers = map.sources.map((source, index): Importer | null => {
    const original = isDataFile(source.name ?? "") ? "" : (sourceText(source) ?? "").replace(/^\ufeff/, "");
    const imports = dataImportsOf(original);
    if (!imports.length) return null;
    return {
      text: original,
      lineStarts: [0, ...[...original.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)],
      imports: imports.map((each) => [each, useOf(index, each.specifier, kindOf(each, original))]),
    };
  });

  const { count, line, column, source, originalLine, originalColumn } = map.mappings;
  for (let index = 0; index < count; index++) {
    const importer = source[index] >= 0 && importers[source[index]];
    if (!importer || line[index] < 0 || line[index] >= text.lineCount) continue;
    const original = importer.lineStarts[originalLine[index]] + originalColumn[index];
    if (original >= 0) noteUse(importer, original, code, text.offsetAt(line[index], column[index]));
  }

  const uses = importers.flatMap((importer) => importer?.imports.map(([, use]) => use) ?? []);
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
  noteImportedVariables(uses, code);
  return uses;
}

/** The mapping before a list of paths may be another module's, from whose folder they would lead astray. */
function mayList(original: string, path: string): boolean {
  const folder = FIRST_FOLDER.exec(path)?.[0];
  return !folder || original.includes(folder);
}

function kindOf({ bindings, call }: DataImport, original: string): DataUse["kind"] {
  if (call) return original.startsWith("import", call.start) ? "import()" : "require";
  const isMentioned = (name: string): boolean => {
    const mentions = original.matchAll(new RegExp(`(?<![\\w$/-])${name.replaceAll("$", "\\$")}(?![\\w$])`, "g"));
    return !mentions.next().done && !mentions.next().done;
  };
  return bindings.some(isMentioned) ? "declaration" : "unused";
}

function noteUse({ text, imports }: Importer, original: number, code: string, offset: number): void {
  const binding = matchAt(NAME_AT, text, original);
  for (const [{ bindings, call }, use] of imports) {
    if (call && original >= call.start && original < call.end) noteLoad(use, code, offset);
    const variable = binding && bindings.includes(binding) && matchAt(NAME_AT, code, offset);
    if (variable) getOrCreate(use.variables, variable, () => offset);
  }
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

  for (const use of uses) {
    for (const [variable, offset] of use.variables) {
      const chunk = chunkOf.get(variable);
      const id = chunk ? undefined : idAssignedTo(variable, code, offset);
      if (chunk) use.chunks.add(chunk);
      if (id) use.ids.add(id);
      if (chunk || id) use.variables.delete(variable);
    }
  }
}

const LITERAL_AT = /(\/\*[^*]*\*\/\s*)?(JSON\.parse\(|["'`{[])/y;
const SHORTEST_DATA = /[^;]{100}/y;

/** Looks back from a use of a variable to where it was given a module, or else data of its own. */
function idAssignedTo(variable: string, code: string, offset: number): string | undefined {
  const from = Math.max(0, offset - DECLARATION_REACH);
  const before = code.slice(from, offset);
  for (let at = before.length; at > 0 && (at = before.lastIndexOf(variable, at - 1)) >= 0;) {
    const assignment = matchAt(ASSIGNMENT_AT, code, from + at);
    if (!assignment || matchAt(NAME_AT, assignment, 0) !== variable) continue;
    const value = from + at + assignment.length;
    if (matchAt(LITERAL_AT, code, value) && matchAt(SHORTEST_DATA, code, value)) return undefined;
    const id = idLoadedAt(code, value);
    if (id) return id;
  }
  return undefined;
}
