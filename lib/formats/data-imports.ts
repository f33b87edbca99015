import { extensionOf } from "../util/paths";
import type { DataForm } from "./data-literals";

/** An import of a file that is not code. */
export interface DataImport {
  specifier: string;
  /** The variables that it is imported into. */
  bindings: string[];
  /** Where a call of `require` or `import` stands in the source. Null for an import declaration. */
  call: { start: number; end: number } | null;
}

const extensions = (list: string): Set<string> => new Set(list.split(" "));
const STRUCTURES = extensions("json json5 jsonc geojson topojson webmanifest yaml yml toml csv tsv xml po properties");
const TEXTS = extensions("txt text md html htm svg xml csv tsv glsl vert frag wgsl graphql gql sql hbs ejs tpl pem");
const BINARIES = extensions(
  "png jpg jpeg gif webp avif ico bmp svg woff woff2 ttf otf eot mp3 wav ogg mp4 wasm bin pdf",
);
// Any file can be asked for as text: `./shader.js?raw`, `./theme.css?inline`, `raw-loader!./example.js`.
const AS_TEXT = /[?&](raw|inline|source)\b|\braw-loader\b/;

/** A specifier without its loaders and query. */
export const fileOf = (specifier: string): string =>
  specifier.slice(specifier.lastIndexOf("!") + 1).replace(/\?.*/s, "");

/** The forms in which a bundler may ship the file that a specifier or source names. None if it is code. */
export function dataFormsOf(specifier: string): DataForm[] {
  if (AS_TEXT.test(specifier)) return ["text", "url"];
  const extension = extensionOf(fileOf(specifier));
  const forms: DataForm[] = [];
  if (STRUCTURES.has(extension)) forms.push("structure", "json");
  if (TEXTS.has(extension)) forms.push("text");
  if (BINARIES.has(extension)) forms.push("url");
  return forms;
}

export const isDataFile = (specifier: string): boolean => dataFormsOf(specifier).length > 0;

// Patterns, since the text may be TypeScript, JSX or a component file.
const DECLARATION = /\bimport\b([\w$*{},\s]{1,2000}?)\bfrom\s*["']([^"'\n]{1,500})["']/g;
const CALL = /\b(?:require|import)\(\s*(?:\/\*[^*]{0,200}\*\/\s*)?["'`]([^"'`\n$]{1,500})["'`]/g;
const LOCAL_NAME = /[\w$]+(?=\s*(?:[,}]|$))/g;
const COMMENTED_OUT = /(^|\n)\s*(\/\/|\/?\*)[^\n]*$/;

/** The variables that an import clause such as `a, { b as c }` declares. */
export const bindingsOf = (clause: string): string[] => [...(clause.match(LOCAL_NAME) ?? [])];

export function dataImportsOf(source: string): DataImport[] {
  const isLive = ({ index }: RegExpExecArray): boolean =>
    !COMMENTED_OUT.test(source.slice(Math.max(0, index - 80), index));
  const declared = [...source.matchAll(DECLARATION)]
    .filter((match) => isDataFile(match[2]) && !match[1].trimStart().startsWith("type ") && isLive(match))
    .map(([, clause, specifier]) => ({ specifier, bindings: bindingsOf(clause), call: null }));
  const called = [...source.matchAll(CALL)]
    .filter((match) => isDataFile(match[1]) && isLive(match))
    .map(({ 0: text, 1: specifier, index }) => ({
      specifier,
      bindings: [],
      call: { start: index, end: index + text.length },
    }));
  return [...declared, ...called];
}

/** All that a source imports by a declaration. */
export const specifiersOf = (source: string): string[] => [...source.matchAll(DECLARATION)].map((match) => match[2]);
