// Only the parts of Monaco that reading code needs, all from our own bundle.
/* eslint-disable import-sort/imports -- The features register themselves with the editor, so it comes first. */
import * as monaco from "monaco-editor/editor/editor.api.js";
import "monaco-editor/features/bracketMatching/register.js";
import "monaco-editor/features/clipboard/register.js";
import "monaco-editor/features/codeEditor/register.js";
import "monaco-editor/features/codicon/register.js";
import "monaco-editor/features/diffEditor/register.js";
import "monaco-editor/features/find/register.js";
import "monaco-editor/features/folding/register.js";
import "monaco-editor/features/gotoLine/register.js";
import "monaco-editor/features/wordOperations/register.js";
import "monaco-editor/languages/definitions/cpp/register.js";
import "monaco-editor/languages/definitions/css/register.js";
import "monaco-editor/languages/definitions/dart/register.js";
import "monaco-editor/languages/definitions/html/register.js";
import "monaco-editor/languages/definitions/javascript/register.js";
import "monaco-editor/languages/definitions/kotlin/register.js";
import "monaco-editor/languages/definitions/less/register.js";
import "monaco-editor/languages/definitions/rust/register.js";
import "monaco-editor/languages/definitions/scss/register.js";
import "monaco-editor/languages/definitions/typescript/register.js";
import { useEffect } from "react";
import { SURFACES } from "@/lib/client/colours";
import { useTheme } from "@/lib/client/theme";
import { extensionOf } from "@/lib/util/paths";

export { monaco };
export type Editor = monaco.editor.IStandaloneCodeEditor;

self.MonacoEnvironment = {
  getWorker: () => new Worker(new URL("../../workers/monaco-worker.ts", import.meta.url), { type: "module" }),
};

for (const theme of ["light", "dark"] as const) {
  const { background, frame, faintText } = SURFACES[theme];
  const colors = {
    "editor.background": background,
    "editor.lineHighlightBackground": frame,
    "editorLineNumber.foreground": faintText,
  };
  monaco.editor.defineTheme(theme, { base: theme === "dark" ? "vs-dark" : "vs", inherit: true, rules: [], colors });
}
void document.fonts.load('12px "JetBrains Mono Variable"').then(() => monaco.editor.remeasureFonts());

export const READING_OPTIONS = {
  readOnly: true,
  domReadOnly: true,
  automaticLayout: true,
  minimap: { enabled: false },
  fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
  fontSize: 12,
  lineHeight: 19,
  padding: { top: 8, bottom: 8 },
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  overviewRulerBorder: false,
  // Unwrapped, only the first 10,000 characters of a minified line are drawn.
  wordWrap: "on",
  // Tab must leave the editor, and nothing in untrusted code may become a link.
  tabFocusMode: true,
  links: false,
  unusualLineTerminators: "off",
  unicodeHighlight: { ambiguousCharacters: false, invisibleCharacters: false },
} satisfies monaco.editor.IStandaloneEditorConstructionOptions;

const LANGUAGES: Record<string, string> = {
  ...{
    ts: "typescript",
    tsx: "typescript",
    mts: "typescript",
    cts: "typescript",
    css: "css",
    scss: "scss",
    sass: "scss",
    less: "less",
  },
  ...{
    html: "html",
    vue: "html",
    svelte: "html",
    astro: "html",
    svg: "html",
    kt: "kotlin",
    rs: "rust",
    dart: "dart",
    c: "cpp",
    cpp: "cpp",
    h: "cpp",
    txt: "plaintext",
    md: "plaintext",
  },
};

export function createModel(path: string, text: string): monaco.editor.ITextModel {
  const extension = extensionOf(path);
  return monaco.editor.createModel(text, Object.hasOwn(LANGUAGES, extension) ? LANGUAGES[extension] : "javascript");
}

export function useEditorTheme(): void {
  const theme = useTheme();
  useEffect(() => monaco.editor.setTheme(theme), [theme]);
}
