import { getOrCreate, reachable } from "../../util/collections";
import { oncePer } from "../../util/memo";
import type { Script } from "./script";
import type { ScriptSet } from "./script-set";
import { literalOf, type Node, nodesIn } from "./syntax";
import type { Value } from "./value";

const nameOf = (node: Node): string => (node.type === "Identifier" ? node.name : String(literalOf(node)));

/** What an ES module exports, by name. */
export function exportedValues(script: Script): Map<string, Value> {
  const values = new Map<string, Value>();
  const add = (name: string, node: Node | null | undefined): void => void values.set(name, script.valueOf(node));
  for (const statement of script.program.body) {
    if (statement.type === "ExportDefaultDeclaration") add("default", statement.declaration as Node);
    if (statement.type === "ExportAllDeclaration" && statement.exported) add(nameOf(statement.exported), null);
    if (statement.type !== "ExportNamedDeclaration") continue;
    for (const { exported, local } of statement.specifiers) add(nameOf(exported), local);
    const { declaration } = statement;
    let targets: Node[] = [];
    if (declaration?.type === "VariableDeclaration") targets = declaration.declarations.map(({ id }) => id);
    else if (declaration) targets = [declaration.id];
    for (const name of targets.flatMap((target) => nodesIn(target, "Identifier")))
      if (script.variableOf(name)) add(name.name, name);
  }
  return values;
}

/** Undefined where the file does not list them all: with `export *`, or if it is no ES module. */
export function exportNames(script: Script | null): string[] | undefined {
  const body = script?.program.body ?? [];
  if (!script || !body.some(({ type }) => type.startsWith("Export"))) return undefined;
  if (body.some((statement) => statement.type === "ExportAllDeclaration" && !statement.exported)) return undefined;
  return [...exportedValues(script).keys()].sort();
}

export function isEsContainer(script: Script): boolean {
  const values = exportedValues(script);
  return values.has("get") && values.has("init");
}

// Searched as text, since parsing all that an expose imports would take long. A match counts only if the file exists.
const STATIC_IMPORT = /\b(?:from|import)\s*["'`](\.{1,2}\/[^"'`\s]{1,500})["'`]/g;
const DYNAMIC_IMPORT = /\bimport\s*\(\s*["'`](\.{1,2}\/[^"'`\s]{1,500})["'`]/g;

function importsIn(path: string, scripts: ScriptSet, pattern: RegExp): string[] {
  return [...scripts.textOf(path).matchAll(pattern)].flatMap(([, specifier]) => scripts.resolve(specifier, path) ?? []);
}

/** The files that a file imports, at once or later. */
export const importedFiles = (path: string, scripts: ScriptSet): string[] => [
  ...importsIn(path, scripts, STATIC_IMPORT),
  ...importsIn(path, scripts, DYNAMIC_IMPORT),
];

const knownStaticImports = oncePer((_scripts: ScriptSet) => new Map<string, string[]>());

/** A file and all that loads before it can run. */
export function withStaticImports(path: string | undefined, scripts: ScriptSet): string[] {
  // Every expose imports the chunk of the framework, which need be searched only once.
  const importsOf = (each: string): string[] =>
    getOrCreate(knownStaticImports(scripts), each, () => importsIn(each, scripts, STATIC_IMPORT));
  return path === undefined ? [] : [...reachable([path], importsOf)];
}
