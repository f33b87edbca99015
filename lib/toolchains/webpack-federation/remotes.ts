import type { RemoteImport, RemoteUse } from "../../report/federation-app";
import { groupBy } from "../../util/collections";
import { namesTaken } from "../federation/names-taken";
import { isManifestAddress, moduleOfKey, type RemoteDraft, remoteUse, unusualScopes } from "../federation/remote-use";
import type { Script } from "../federation/script";
import { type Call, isCall, keyOf, type Node, nodesIn, ownNodesIn, textsOf, walk } from "../federation/syntax";
import type { Value } from "../federation/value";
import type { Chunks, Require } from "./chunks";

/** The module that stands for `import "pay/Button"`. */
interface RemoteModule {
  id: string;
  key: string;
  scopes: string[];
  /** Of the module that gives the container. */
  externalId: string;
  alias?: string;
}

const NAMED_EXTERNAL = /^(?:webpack|rspack)\/container\/(?:reference|fallback)\/(.+)$/;

/** The remotes that a runtime imports modules of. */
export function remotesIn(script: Script, chunks: Chunks): RemoteUse[] {
  const modules = remoteModulesIn(script);
  const requires = chunks.requiresOf(modules.map(({ id }) => id));
  return [...groupBy(modules, ({ externalId }) => externalId)].map(([externalId, same]) => {
    const imports = same.map(({ id, key }): RemoteImport => {
      const calls = requires.get(id) ?? [];
      const names = calls.flatMap((each) => namesTaken(each.script, [moduleValueOf(each.call)]));
      return { ...moduleOfKey(key), isCertain: true, names, site: siteOfUse(calls) };
    });
    const alias = same[0].alias ?? NAMED_EXTERNAL.exec(externalId)?.[1];
    const external = readExternal(externalId, script, chunks);
    return remoteUse({ ...external, alias, scopes: unusualScopes(same[0].scopes), declaredAs: "external" }, imports);
  });
}

/** A bound `require` is the callback of a `then`, which gives the module. */
function moduleValueOf(call: Call): { node: Node; isPromise: boolean } {
  const isBound = keyOf(call.callee) === "bind" && isCall(call.parent);
  return isBound && call.parent ? { node: call.parent, isPromise: true } : { node: call, isPromise: false };
}

/** Maps lead from the use of an import to its line, but seldom from the `require` that stands for a static one. */
export function siteOfUse([first]: Require[]): RemoteImport["site"] {
  if (!first) return undefined;
  const { script, call } = first;
  const [read] = call.parent?.type === "VariableDeclarator" ? script.readsOf(call.parent.id) : [];
  return script.siteOf(read ?? call);
}

function remoteModulesIn(script: Script): RemoteModule[] {
  const modules = new Map<string, RemoteModule>();
  for (const [id, row] of script.objects.flatMap((object) => script.valueOf(object).entries)) {
    // webpack writes a row as `[scope, key, external]`, and Rspack with names.
    const [scope, key, external] = row.isArray
      ? row.items
      : ["shareScope", "name", "externalModuleId"].map((field) => row.get(field));
    if (!scope?.texts.length || !key?.text?.startsWith(".") || external?.id === undefined) continue;
    if (row.isArray && !isRemoteTable(row)) continue;
    const alias = row.get("remoteName").text ?? modules.get(id)?.alias;
    modules.set(id, { id, key: key.text, scopes: scope.texts, externalId: external.id, alias });
  }
  return [...modules.values()];
}

/** An app's own table of paths could look the same, but it would lie in a module, which takes parameters. */
function isRemoteTable(row: Value): boolean {
  for (let node = row.node; node; node = node.parent) {
    const isFactory = "params" in node && node.parent?.type === "Property";
    if (isFactory) return false;
  }
  return row.items.length === 3;
}

const ADDRESS = /^(https?:)?\/\S*\.(m?js|json|bundle)([?#]\S*)?$/;
const GLOBAL_OBJECTS = ["window", "self", "globalThis"];

/** How the module with this id gets a container. */
function readExternal(id: string, runtime: Script, chunks: Chunks, mayFallBack: boolean = true): RemoteDraft {
  const found = chunks.factoryOf(id, [runtime.path]);
  if (!found) return { loadsAs: "custom" };
  const { script, factory } = found;

  // `require.l(url, done, name)` adds a script tag.
  const tag = nodesIn(factory, "CallExpression").find((call) => keyOf(call.callee) === "l");
  if (tag) {
    const [entry, , name] = tag.arguments.map((argument) => script.valueOf(argument).text);
    return { entry, name, loadsAs: "script" };
  }

  const exported = ownNodesIn(factory, "AssignmentExpression").find(({ left }) => keyOf(left) === "exports")?.right;
  const specifier = exported && importedBy(exported, script);
  if (specifier) return { entry: specifier, loadsAs: "module" };

  // Several addresses for one remote are tried in turn. The first is the one that is meant to work.
  const [choices] = ownNodesIn(factory, "ArrayExpression");
  const firstId = script.valueOf(choices).items[0]?.id;
  if (firstId !== undefined && mayFallBack) return readExternal(firstId, runtime, chunks, false);

  let entry: string | undefined;
  walk(factory, (node) => void (entry ??= textsOf(node).find((text) => ADDRESS.test(text))));
  return {
    entry,
    name: exported && globalReadBy(exported, script),
    loadsAs: isManifestAddress(entry) ? "manifest" : "custom",
  };
}

/** The address in `import(url)`, or behind a namespace that was imported at the top. */
function importedBy(exported: Node, script: Script): string | undefined {
  if (exported.type === "ImportExpression") return script.valueOf(exported.source).text;
  for (const identifier of nodesIn(exported, "Identifier")) {
    const [definition] = script.variableOf(identifier)?.defs ?? [];
    if (definition?.type === "ImportBinding") return String(definition.parent.source.value);
  }
  return undefined;
}

/** The `pay` of a bare `pay`, or of `resolve(window.pay)` and `window.pay.get(…)`. */
function globalReadBy(exported: Node, script: Script): string | undefined {
  if (exported.type === "Identifier") return script.variableOf(exported) ? undefined : exported.name;
  const reads = nodesIn(exported, "MemberExpression").filter((member) => {
    const { object, parent } = member;
    const isHandedOn = member === exported || (isCall(parent) && parent.arguments[0] === member);
    const isUsedAsContainer = keyOf(parent) === "init";
    return object.type === "Identifier" && GLOBAL_OBJECTS.includes(object.name) && (isHandedOn || isUsedAsContainer);
  });
  return keyOf(reads.at(-1));
}
