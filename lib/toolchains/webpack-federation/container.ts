import type { Container } from "../../report/federation-app";
import { unique } from "../../util/collections";
import { isEsContainer } from "../federation/es-module";
import { unusualScopes } from "../federation/remote-use";
import type { Script } from "../federation/script";
import { escapePattern } from "../federation/script-set";
import {
  ancestorsOf,
  type Call,
  calledName,
  calleeOf,
  type FunctionNode,
  isAssignedTo,
  isCall,
  isFunction,
  keyOf,
  type Node,
  nodesIn,
  objectOf,
  ownNodesIn,
  stringsWith,
} from "../federation/syntax";
import type { Value } from "../federation/value";
import type { WiredExpose } from "../federation/wiring";
import { type Chunks, factoriesIn, isRequire, loadOf } from "./chunks";
import { exportsOf } from "./exports";

export interface BuiltContainer {
  /** The script that has the table of exposes, which is the container's file unless a runtime chunk was split off. */
  script: Script;
  exposes: WiredExpose[];
  container: Container | undefined;
}

export function containerIn(script: Script, chunks: Chunks): BuiltContainer | undefined {
  const table = exposeTableIn(script);
  if (!table) return undefined;
  const loads = table.entries.map(([key, loader]) => ({ key, ...loadOf(loader) }));
  const exposes = loads.map(({ key, chunkIds, moduleId }): WiredExpose => {
    const files = chunks.filesOf(chunkIds);
    const found = moduleId === undefined ? undefined : chunks.factoryOf(moduleId, [...files, script.path]);
    return { key, files, exports: found && exportsOf(found.factory, found.script) };
  });
  const entry = entryOf(script, chunks) ?? entryElsewhere(script, table, chunks);
  const container = entry && {
    ...entry,
    scopes: scopesOf(script),
    publicPath: publicPathOf(script),
    chunkIds: unique(loads.flatMap(({ chunkIds }) => chunkIds.slice(-1))),
  };
  return { script, exposes, container };
}

function exposeTableIn(script: Script): Value | undefined {
  const [data] = script.valuesNamed("initializeExposesData").filter((value) => value.isObject);
  if (data) return data.get("moduleMap");
  // `get` looks in the table, and otherwise throws from a callback.
  for (const message of stringsWith(script.program, "does not exist in container")) {
    const [, get] = [...ancestorsOf(message)].filter(isFunction);
    const lookups = get ? ownNodesIn(get, "MemberExpression").filter(({ computed }) => computed) : [];
    const table = lookups.map(({ object }) => script.valueOf(object)).find((value) => value.isObject);
    if (table) return table;
  }
  return undefined;
}

type Entry = Pick<Container, "file" | "format" | "global" | "needsRuntimeChunk">;

/** Undefined if the script hands no container to the outside. */
function entryOf(script: Script, chunks: Chunks): Entry | undefined {
  const file = script.path;
  if (isEsContainer(script)) return { file, format: "module" };
  const push = chunkPushIn(script);
  const [, , start] = push ? script.valueOf(push.arguments[0]).items : [];
  const global = globalSetBy(isFunction(start?.node) ? start.node : script.program, script);
  if (!global) return undefined;
  const needsRuntimeChunk = push !== undefined || waitsForChunks(script, chunks);
  return { file, format: "script", global, ...(needsRuntimeChunk && { needsRuntimeChunk }) };
}

/** With a runtime chunk the table can move there, and leave an entry that only requires the container's module. */
function entryElsewhere(runtime: Script, table: Value, chunks: Chunks): Entry | undefined {
  const around = new Set(table.node && ancestorsOf(table.node));
  // Rspack keeps the table in its runtime, and the container's module only passes on `require.getContainer`.
  const givesContainer = (factory: FunctionNode): boolean =>
    around.has(factory) || nodesIn(factory, "MemberExpression").some((member) => keyOf(member) === "getContainer");
  const ids = [...factoriesIn(runtime)]
    .filter(([, factory]) => givesContainer(factory))
    .map(([id]) => escapePattern(id));
  const clue = new RegExp(["\\.getContainer\\b", ...ids.map((id) => `[(=]\\s*["']?${id}["']?\\)`)].join("|"));
  return chunks.scripts
    .with(clue)
    .filter((script) => script !== runtime && (isEsContainer(script) || chunkPushIn(script)))
    .map((script) => entryOf(script, chunks))
    .find(Boolean);
}

/** The `(self.webpackChunkshop ||= []).push([ids, modules, start])` that a chunk without a runtime consists of. */
export function chunkPushIn(script: Script): Call | undefined {
  return ownNodesIn(script.program, "CallExpression")
    .filter(isCall)
    .find((call) => calledName(call) === "push" && script.valueOf(call.arguments[0]).items[0]?.isArray);
}

/**
 * `require.O(undefined, ids, start)` holds the start back until other script tags have brought those chunks. A chunk of
 * nothing but requests for shared packages has no file, and counts as brought.
 */
function waitsForChunks(script: Script, chunks: Chunks): boolean {
  // Rspack can fetch them itself first.
  const fetches = script.calls.filter((call) => keyOf(call.callee) === "e");
  const fetched = new Set(fetches.map((call) => script.valueOf(call.arguments[0]).id));
  return script.calls.some((call) => {
    if (keyOf(call.callee) !== "O" || !isRequire(objectOf(call.callee), script)) return false;
    const awaited = script.valueOf(call.arguments[1]).items.flatMap((item) => item.id ?? []);
    return chunks.filesOf(awaited.filter((id) => !fetched.has(id))).length > 0;
  });
}

const GLOBAL_OBJECTS = ["window", "self", "globalThis", "global"];

/** The global that a script's last act sets, as in `var pay; (() => { …; pay = require(42) })()`. */
function globalSetBy(block: Node, script: Script, depth: number = 2): string | undefined {
  const body = isFunction(block) ? block.body : block;
  const statements = body.type === "Program" || body.type === "BlockStatement" ? (body.body as Node[]) : [body];
  const last = statements.findLast(({ type }) => type !== "EmptyStatement" && type !== "FunctionDeclaration");
  if (!last) return undefined;
  if (last.type === "VariableDeclaration" && block.type === "Program") {
    const { id, init } = last.declarations[last.declarations.length - 1];
    if (id.type === "Identifier" && isCall(init) && isFunction(init.callee)) return id.name;
  }
  const assigned = ownNodesIn(last, "AssignmentExpression")
    .filter(({ right }) => isCall(right) || right.type === "Identifier" || right.type === "SequenceExpression")
    .map(({ left }) => globalNameOf(left, script));
  const wrapper = ownNodesIn(last, "CallExpression").filter(isCall).map(calleeOf).findLast(isFunction);
  const inWrapper = (): string | undefined => (wrapper && depth ? globalSetBy(wrapper, script, depth - 1) : undefined);
  return assigned.findLast(Boolean) ?? inWrapper();
}

function globalNameOf(target: Node, script: Script): string | undefined {
  if (target.type === "Identifier") {
    const variable = script.variableOf(target);
    const isTopLevelVar = variable?.scope.type === "module" && !script.readsOf(target).length;
    return !variable || isTopLevelVar ? target.name : undefined;
  }
  const object = objectOf(target);
  if (object?.type === "ThisExpression") return keyOf(target);
  const [definition] = script.variableOf(object)?.defs ?? [];
  // A UMD wrapper takes the global object as the first of two parameters.
  const isRoot = definition?.type === "Parameter" && definition.node.params.length === 2;
  const isGlobal = object?.type === "Identifier" && !definition && GLOBAL_OBJECTS.includes(object.name);
  return isRoot || isGlobal ? keyOf(target) : undefined;
}

function scopesOf(script: Script): string[] | undefined {
  const [data] = script.valuesNamed("initializeExposesData").filter((value) => value.isObject);
  // webpack's `init` sets `require.S[name] = scope`.
  const slots = nodesIn(script.program, "MemberExpression").filter(
    (member) => keyOf(member.object) === "S" && isAssignedTo(member),
  );
  return unusualScopes([
    ...(data?.get("shareScope").texts ?? []),
    ...script.valuesNamed("shareScopeKey").flatMap((value) => value.texts),
    ...slots.flatMap((slot) => (slot.computed ? script.valueOf(slot.property).text : keyOf(slot)) ?? []),
  ]);
}

/** Undefined if anything sets `require.p` to what is not a fixed string: "auto", or the app's own code. */
export function publicPathOf(runtime: Script): Container["publicPath"] {
  const values = runtime
    .nodesNamed("p")
    .filter(({ parent }) => parent?.type === "AssignmentExpression" && isRequire(objectOf(parent.left), runtime))
    .map((node) => runtime.valueOf(node).text);
  const [value] = values;
  return values.length === 1 && value !== undefined ? { value, relativeTo: "page" } : undefined;
}
