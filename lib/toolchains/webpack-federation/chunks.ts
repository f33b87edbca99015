import { getOrCreate, reachable, unique } from "../../util/collections";
import { oncePer } from "../../util/memo";
import type { Script } from "../federation/script";
import { escapePattern, type ScriptSet } from "../federation/script-set";
import {
  ancestorsOf,
  type Call,
  calledName,
  type FunctionNode,
  isCall,
  isFunction,
  keyOf,
  literalOf,
  type Node,
  nodesIn,
  objectOf,
} from "../federation/syntax";
import type { Value } from "../federation/value";

/** What `() => require.e(7).then(() => () => require(42))` loads. */
export interface Load {
  chunkIds: string[];
  moduleId: string | undefined;
}

/** A call of `require`. */
export interface Require {
  script: Script;
  call: Call;
}

export function loadOf(loader: Value): Load {
  const calls = loader.isFunction && loader.node ? nodesIn(loader.node, "CallExpression").filter(isCall) : [];
  const chunkIds = calls.flatMap((call) => {
    if (keyOf(call.callee) === "e") return loader.at(call.arguments[0]).id ?? [];
    const isMappedOverIds = keyOf(call.callee) === "map" && keyOf(call.arguments[0]) === "e";
    return isMappedOverIds ? loader.at(objectOf(call.callee)).items.flatMap((item) => item.id ?? []) : [];
  });
  return { chunkIds, moduleId: calls.flatMap((call) => requiredBy(call, loader.script) ?? []).at(-1) };
}

/** The id in `require(42)`, `require.t(42, 23)`, or either with `.bind(require, …)`. */
function requiredBy(call: Call, script: Script): string | undefined {
  const isBound = keyOf(call.callee) === "bind";
  const callee = isBound ? objectOf(call.callee) : call.callee;
  const require = keyOf(callee) === "t" ? objectOf(callee) : callee;
  return isRequire(require, script) ? script.valueOf(call.arguments[isBound ? 1 : 0]).id : undefined;
}

/** The runtime's function, on which it keeps its modules as `m`, or the third parameter of a module's factory. */
export function isRequire(node: Node | undefined, script: Script): boolean {
  const variable = script.variableOf(node);
  if (!variable) return false;
  const [{ type, name, node: owner } = { type: null, name: null, node: null }] = variable.defs;
  if (type === "Parameter") return (owner as FunctionNode).params[2] === name;
  return moduleKeepersIn(script).has(variable);
}

const moduleKeepersIn = oncePer((script: Script) => {
  const assignments = script.nodesNamed("m").map(({ parent }) => parent);
  const owners = assignments.flatMap((node) => (node?.type === "AssignmentExpression" ? [objectOf(node.left)] : []));
  return new Set(owners.map((owner) => script.variableOf(owner)));
});

/** A script's module factories by id. A table inside a factory is a library's, bundled earlier. */
export const factoriesIn = oncePer(findFactories);

function findFactories(script: Script): Map<string, FunctionNode> {
  const factories = new Map<string, FunctionNode>();
  const known = new Set<Node>();
  const candidates = [...script.objects, ...nodesIn(script.program, "ArrayExpression")];
  for (const table of candidates.filter(standsLikeTable).sort((a, b) => (a.range?.[0] ?? 0) - (b.range?.[0] ?? 0))) {
    const rows = rowsOf(table, script);
    if (!rows.length || [...ancestorsOf(table)].some((ancestor) => known.has(ancestor))) continue;
    known.add(table);
    for (const [id, factory] of rows) if (!factories.has(id)) factories.set(id, factory);
  }
  return factories;
}

const TABLE_HOLDERS = new Set(["VariableDeclarator", "AssignmentExpression", "ArrayExpression", "CallExpression"]);
const standsLikeTable = ({ parent }: Node): boolean => TABLE_HOLDERS.has(parent?.type ?? "");

function rowsOf(table: Node, script: Script): [string, FunctionNode][] {
  let rows: [string | undefined, Node | null][] = [];
  if (table.type === "ObjectExpression")
    rows = table.properties.map((row) => [keyOf(row), row.type === "Property" ? row.value : row]);
  if (table.type === "ArrayExpression") {
    // A table that starts at a high id is written as `Array(200).concat([…])`.
    const start = isCall(table.parent) && calledName(table.parent) === "concat" && objectOf(table.parent.callee);
    const first = start && isCall(start) ? (script.valueOf(start.arguments[0]).number ?? 0) : 0;
    rows = table.elements.map((element, index) => [String(first + index), element]);
  }
  const filled = rows.filter(([, factory]) => factory);
  const areFactories = filled.every(([id, factory]) => id !== undefined && isFunction(factory));
  return areFactories ? (filled as [string, FunctionNode][]) : [];
}

// Only an index of which file to parse, or to count the size of.
const CHUNK_IDS = /(?:\.push\(\s*\[\s*|\bexport\s+(?:const|var)\s+\w*ids_*\s*=\s*)\[([^\][]{1,5000})\]/;
const CHUNK_REQUEST = /\.e\(\s*(?:\/\*[^*]{0,200}\*\/\s*)?["'`]?([^\s"'`()]{1,300})["'`]?\s*\)/g;
const QUOTES = /^\s*["'`]?|["'`]?\s*$/g;

/** Finds a build's chunks and modules by the ids that its code knows them by. */
export class Chunks {
  private readonly filesById = new Map<string, string[]>();
  private readonly requires = new Map<string, Map<string, Require[]>>();

  constructor(readonly scripts: ScriptSet) {
    for (const path of scripts.paths) {
      for (const id of CHUNK_IDS.exec(scripts.textOf(path))?.[1].split(",") ?? [])
        getOrCreate(this.filesById, id.replace(QUOTES, ""), (): string[] => []).push(path);
    }
  }

  filesOf(chunkIds: readonly string[]): string[] {
    return unique(chunkIds.flatMap((id) => this.filesById.get(id) ?? []));
  }

  /** The files that these may ask for, directly or not. */
  filesAfter(paths: readonly string[]): string[] {
    const askedBy = (path: string): string[] =>
      this.filesOf(Array.from(this.scripts.textOf(path).matchAll(CHUNK_REQUEST), ([, id]) => id));
    return [...reachable(paths.flatMap(askedBy), askedBy)];
  }

  /** Looks in `likely` first, and then in any script that has the id where a table would. */
  factoryOf(id: string, likely: readonly string[]): { script: Script; factory: FunctionNode } | undefined {
    const asKey = new RegExp(
      `[{,\\s]["'\`]?${escapePattern(id)}["'\`]?\\s*(?:\\(|:(?:[\\s(]|function|[\\w$]+=>|/\\*))`,
    );
    for (const pathsOf of [() => likely, () => this.scripts.pathsWith(asKey)]) {
      for (const path of pathsOf()) {
        const script = this.scripts.parse(path);
        const factory = script && factoriesIn(script).get(id);
        if (factory) return { script, factory };
      }
    }
    return undefined;
  }

  /** The code of the module whose export this is, as in `(0, imported.load)(…)`. */
  codeBehind(callee: Node, script: Script): string | undefined {
    const { node } = script.valueOf(objectOf(callee));
    const id = isCall(node) ? requiredBy(node, script) : undefined;
    const found = id === undefined ? undefined : this.factoryOf(id, [script.path]);
    return found?.script.codeOf(found.factory);
  }

  /** By id, the calls that require some modules. Each entry's runtime asks for the same ones. */
  requiresOf(ids: readonly string[]): Map<string, Require[]> {
    return getOrCreate(this.requires, ids.join("\n"), () => this.findRequires(ids));
  }

  private findRequires(ids: readonly string[]): Map<string, Require[]> {
    const found = new Map(ids.map((id): [string, Require[]] => [id, []]));
    if (!ids.length) return found;
    const anyId = ids.map(escapePattern).join("|");
    const asArgument = new RegExp(`(?:[(,]|\\*/)\\s*\\\\?["'\`]?(?:${anyId})\\\\?["'\`]?\\s*[,)]`);
    for (const script of this.scripts.with(asArgument)) {
      for (const call of script.calls) {
        const mayBeOne = call.arguments.slice(0, 2).some((argument) => found.has(String(literalOf(argument))));
        if (mayBeOne) found.get(requiredBy(call, script) ?? "")?.push({ script, call });
      }
    }
    return found;
  }
}
