import type { Consume } from "../../report/federation-app";
import { getOrCreate, reachable } from "../../util/collections";
import { DEFAULT_SCOPE } from "../federation/remote-use";
import type { Script } from "../federation/script";
import {
  ancestorsOf,
  type Call,
  calledName,
  isAssignedTo,
  isCall,
  isFunction,
  isInside,
  keyOf,
  type Node,
  nodesIn,
  objectOf,
  stringsWith,
} from "../federation/syntax";
import type { Value } from "../federation/value";
import { isRequire, loadOf } from "./chunks";
import { rangeText } from "./range-text";

export interface BuiltConsume extends Omit<Consume, "version"> {
  /** Of the module that stands for the request, and of the copy that it falls back on. */
  moduleId: string;
  fallbackId: string | undefined;
}

export function consumesIn(script: Script): BuiltConsume[] {
  const inTables = fromTables(script);
  const initial = new Set(initialConsumesIn(script));
  return (inTables.length ? inTables : fromHandlers(script)).map((consume) => ({
    ...consume,
    isSynchronous: initial.has(consume.moduleId),
  }));
}

/** Rspack and the enhanced plugin write each request's options out, flat or under `shareInfo`. */
function fromTables(script: Script): BuiltConsume[] {
  return script.nodesNamed("shareKey").flatMap((key): BuiltConsume[] => {
    const object = key.parent?.parent;
    const [name, moduleId] = [script.valueOf(key).text, keyOf(object?.parent)];
    if (name === undefined || moduleId === undefined) return [];
    const row = script.valueOf(object);
    const info = row.get("shareInfo");
    const options = info.isObject ? info.get("shareConfig") : row;
    const [scope = DEFAULT_SCOPE] = (info.isObject ? info.get("scope") : row.get("shareScope")).texts;
    const { moduleId: fallbackId } = loadOf(row.get(info.isObject ? "getter" : "fallback"));
    return [
      {
        name,
        scope,
        moduleId,
        fallbackId,
        hasFallback: fallbackId !== undefined,
        requiredVersion: options.get("requiredVersion").text || null,
        singleton: options.get("singleton").flag ?? false,
        strictVersion: options.get("strictVersion").flag ?? false,
        eager: options.get("eager").flag ?? false,
        isCertain: true,
      },
    ];
  });
}

/**
 * webpack writes `id: () => loadStrictSingletonVersion(scope, name, eager, range, fallback)`. The options are in the
 * choice of that function, and older versions pass no `eager`.
 */
function fromHandlers(script: Script): BuiltConsume[] {
  const loaders = new Map<Node | undefined, Node[]>();
  return script.objects
    .flatMap((object) => script.valueOf(object).entries)
    .flatMap(([moduleId, handler]): BuiltConsume[] => {
      const call = isFunction(handler.node) && !handler.node.params.length ? handler.returned.node : undefined;
      if (!isCall(call) || call.callee.type === "MemberExpression") return [];
      const [scope, name, ...rest] = call.arguments.map((argument) => script.valueOf(argument));
      if (scope?.text === undefined || name?.text === undefined) return [];
      const loader = getOrCreate(loaders, script.valueOf(call.callee).node, () => loaderBehind(call, script));
      if (!loader.length) return [];
      const range = rest.find((argument) => argument.isArray);
      const fallback = rest.find((argument) => argument.isFunction);
      const singleton = loader.some(readsLoaded);
      return [
        {
          name: name.text,
          scope: scope.text,
          moduleId,
          fallbackId: fallback && loadOf(fallback).moduleId,
          hasFallback: fallback !== undefined,
          requiredVersion: (range && rangeText(range)) ?? null,
          singleton,
          strictVersion: range !== undefined && isStrict(loader, singleton, script),
          eager: rest[0]?.flag ?? false,
          isCertain: true,
        },
      ];
    });
}

/** A call's callee with all the functions that it uses, short of `require`. Empty if they do not initialise sharing. */
function loaderBehind(call: Call, script: Script): Node[] {
  const usedBy = (part: Node): Node[] =>
    nodesIn(part, "Identifier").flatMap((identifier) => {
      if (objectOf(identifier.parent) === identifier || isRequire(identifier, script)) return [];
      const { node } = script.valueOf(identifier);
      return (isFunction(node) || isCall(node)) && !isInside(node, part) ? [node] : [];
    });
  const parts = [...reachable<Node>([call.callee], usedBy)];
  const initialises = (part: Node): boolean => nodesIn(part, "MemberExpression").some((each) => keyOf(each) === "I");
  return parts.some(initialises) ? parts : [];
}

/** Only the search for a singleton asks whether a version is loaded. The others just mark it so. */
const readsLoaded = (part: Node): boolean =>
  nodesIn(part, "MemberExpression").some((member) => keyOf(member) === "loaded" && !isAssignedTo(member));

/** A strict loader throws the message that a lenient one logs. One with a fallback may have no message at all. */
function isStrict(loader: Node[], singleton: boolean, script: Script): boolean {
  const messages = loader.flatMap((part) => stringsWith(part, singleton ? "Unsatisfied version" : "No satisfying"));
  return messages.length ? messages.some((message) => isThrown(message, loader, script, 3)) : !singleton;
}

function isThrown(text: Node, loader: Node[], script: Script, depth: number): boolean {
  for (const ancestor of ancestorsOf(text)) {
    if (ancestor.type === "ThrowStatement") return true;
    if (isCall(ancestor) && !isInside(text, ancestor.callee) && calledName(ancestor) !== "concat") {
      const { node: callee } = script.valueOf(ancestor.callee);
      if (calledName(ancestor) !== "Error") return isFunction(callee) && nodesIn(callee, "ThrowStatement").length > 0;
    }
    if (isFunction(ancestor)) {
      const calls = script.callsOf(ancestor).filter((call) => loader.some((part) => isInside(call, part)));
      return depth > 0 && calls.some((call) => isThrown(call, loader, script, depth - 1));
    }
  }
  return false;
}

/** The requests of the chunks that run at once. */
function initialConsumesIn(script: Script): string[] {
  const lists: Value[] = script.valuesNamed("initialConsumes");
  // webpack has a bare list, over which it installs modules that complain if they would have to wait.
  for (const call of script.calls.filter((each) => calledName(each) === "forEach")) {
    const list = script.valueOf(objectOf(call.callee));
    if (list.isArray && stringsWith(call, "not available for eager consumption").length) lists.push(list);
  }
  return lists.flatMap((list) => list.items.flatMap((item) => item.id ?? []));
}

/** With `asyncStartup`, the runtime itself runs the chunk handler for consumes before the entry, and waits for it. */
export function startsAsynchronously(script: Script): boolean {
  return nodesIn(script.program, "MemberExpression").some((member) => {
    const { parent } = member;
    if (keyOf(member) !== "consumes") return false;
    if (isCall(parent)) return parent.callee === member && parent.arguments.length === 2;
    return (parent?.type === "LogicalExpression" ? parent.parent : parent)?.type === "ArrayExpression";
  });
}
