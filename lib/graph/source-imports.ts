import { esImportsOf, type ScriptImport } from "../formats/es-imports";

const COMMENTS = /^[ \t]*\/\/.*$|^[ \t]*\/\*[^]*?\*\//gm;
const REQUIRES = /(?<![.\w$])require\(\s*["']([^"'\n]+)["']\s*\)/g;
const STATIC_IMPORTS = /^[ \t]*(?:import|export)\s+(?!type\s)(?:[\w$*{},\s]{1,2000}?\sfrom\s*)?["']([^"'\n]+)["']/gm;
const DYNAMIC_IMPORTS = /(?<![.\w$])import\(\s*(?:\/\*.*?\*\/\s*)?["'`]([^"'`\n$]+)["'`]/g;
const STYLE_IMPORTS = /@(?:import|use|forward)\s+(?:url\(\s*)?["']([^"'\n]+)["']/g;

/** What an original source imports. JSX, Flow and component files defeat the lexer, and are searched by pattern. */
export async function importsOfSource(path: string, text: string): Promise<ScriptImport[]> {
  const isStyle = /\.(s?css|sass|less)$/.test(path);
  const lexed = isStyle || /\.(vue|svelte|astro|html)$/.test(path) ? null : await esImportsOf(text);
  const code = !lexed || text.includes("require(") ? text.replace(COMMENTS, "") : "";
  const matches = (pattern: RegExp, isDynamic: boolean = false): ScriptImport[] =>
    [...code.matchAll(pattern)].map(([, specifier]) => ({ specifier, isDynamic }));
  if (isStyle)
    return matches(STYLE_IMPORTS).map(({ specifier }) => ({
      specifier: specifier.replace(/^~/, ""),
      isDynamic: false,
    }));
  return [...(lexed ?? [...matches(STATIC_IMPORTS), ...matches(DYNAMIC_IMPORTS, true)]), ...matches(REQUIRES)];
}
