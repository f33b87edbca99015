import type { ImportedName, RemoteUse } from "../../report/federation-app";
import { groupBy } from "../../util/collections";
import { oncePer } from "../../util/memo";
import { baseName, withoutQuery } from "../../util/paths";
import { exportedValues, exportNames, importedFiles, isEsContainer, withStaticImports } from "../federation/es-module";
import { namesTaken } from "../federation/names-taken";
import { withImports } from "../federation/remote-use";
import { withOptionsOfCalls, withRuntimeCalls } from "../federation/runtime-calls";
import {
  initOptionsIn,
  remoteOfOptions,
  ruleOf,
  scopesJoinedIn,
  sharingOfOptions,
  traitsOfRuntime,
} from "../federation/runtime-options";
import type { Script } from "../federation/script";
import type { ScriptSet } from "../federation/script-set";
import { type FunctionNode, isFunction, keyOf, type Node, nodesIn, stringsWith } from "../federation/syntax";
import type { Value } from "../federation/value";
import type { CodeReader, WiredExpose, Wiring } from "../federation/wiring";

const INTERNAL_PREFIX = /^__mfe_internal__/;
const MODULE_CACHE = "__mf_module_cache__";

/** Every app has an entry with `init` and `get`, a host too. The entry starts the runtime. */
export const viteReader: CodeReader = {
  identify(path, scripts) {
    const text = scripts.textOf(path);
    const script = text.includes("initShareScopeMap") && text.includes("export") ? scripts.parse(path) : null;
    if (!script || script.nodesNamed("initOptions").length) return null;
    const isModule = script.program.body.some(({ type }) => type === "ExportNamedDeclaration");
    return isModule && script.text.includes("does not exist in container") ? (nameOf(script) ?? null) : null;
  },
  read([path], scripts) {
    const entry = scripts.parse(path) as Script;
    const options = initOptionsIn(entry) as Value;
    const nearby = new Set([path, ...importedFiles(path, scripts)]);
    const [shared, remotes] = ["shared", "remotes"].map((option) => optionOf(options, option, nearby, scripts));
    const exposes = exposesIn(nearby, scripts);
    const { traits, gaps } = traitsOfRuntime(scripts);
    if (!shared.isObject || !remotes.isArray) gaps.push(`The options in ${path} could not be read.`);

    const wiring: Wiring = {
      name: nameOf(entry) ?? null,
      toolchain: "Module Federation on Vite",
      rule: ruleOf(options.get("shareStrategy").text),
      traits: entry.text.includes(MODULE_CACHE) ? [...traits, "module-cache"] : traits,
      exposes,
      container: { file: containerFileOf(entry, scripts), format: "module", scopes: scopesJoinedIn(entry) },
      remotes: remotes.items.map((remote) => remoteOfOptions(remote, "option")),
      ...sharingOfOptions(shared, (name) => copyOf(name, shared.script, scripts)),
      gaps,
    };
    const whole = withRuntimeCalls(wiring, scripts, { declared: remotes.items });
    return {
      ...whole,
      consumes: withOptionsOfCalls(whole.consumes, scripts),
      remotes: whole.remotes.map((remote) => withNamesTaken(remote, scripts)),
    };
  },
};

const nameOf = (entry: Script): string | undefined =>
  initOptionsIn(entry)?.get("name").text?.replace(INTERNAL_PREFIX, "");

/** Where other chunks use the entry's code, the bundler moves it out and leaves a file that only exports it again. */
function containerFileOf(entry: Script, scripts: ScriptSet): string {
  if (isEsContainer(entry)) return entry.path;
  const importers = scripts.paths.filter((path) => importedFiles(path, scripts).includes(entry.path));
  return importers.flatMap((path) => scripts.parse(path) ?? []).find(isEsContainer)?.path ?? entry.path;
}

/** An option is written in the entry, or exported as `usedShared` or `usedRemotes` by a file that it imports. */
function optionOf(options: Value, option: string, nearby: ReadonlySet<string>, scripts: ScriptSet): Value {
  const written = options.get(option);
  if (written.isObject || written.isArray) return written;
  const name = option === "shared" ? "usedShared" : "usedRemotes";
  for (const script of scripts.only((path) => nearby.has(path)).with(name)) {
    const values = [exportedValues(script).get(name), ...script.valuesNamed(name)];
    // A namespace that stays in the entry's chunk has getters.
    const found = values.map((value) => (value?.isFunction ? value.returned : value));
    const value = found.find((each) => each?.isObject || each?.isArray);
    if (value) return value;
  }
  return written;
}

const importsIn = (node: Node | undefined): Node[] => (node ? nodesIn(node, "ImportExpression") : []);

function fileImportedBy(expression: Node | undefined, script: Script, scripts: ScriptSet): string | undefined {
  const specifier = expression?.type === "ImportExpression" ? script.valueOf(expression.source).text : undefined;
  return specifier === undefined ? undefined : scripts.resolve(specifier, script.path);
}

/** Beside the options is a table of functions that import the app's own copies. */
function copyOf(name: string, script: Script, scripts: ScriptSet): string[] {
  const loader = script.valuesNamed(name).find((value) => value.isFunction);
  const file = fileImportedBy(importsIn(loader?.node)[0], script, scripts);
  return file ? [file] : [];
}

/** Each loader in the table of exposes imports a file, and marks a copy of its exports as an ES module. */
function exposesIn(nearby: ReadonlySet<string>, scripts: ScriptSet): WiredExpose[] {
  const isLoader = ([, { node }]: [string, Value]): boolean =>
    isFunction(node) && importsIn(node).length > 0 && stringsWith(node, "__esModule").length > 0;
  for (const script of scripts.only((path) => nearby.has(path)).with("__esModule")) {
    const tables = script.objects.map((object) => script.valueOf(object).entries);
    const table = tables.find((rows) => rows.length > 0 && rows.every(isLoader));
    if (!table) continue;
    return table.map(([key, loader]) => {
      const expression = importsIn(loader.node).at(-1);
      const file = fileImportedBy(expression, script, scripts);
      // `import(…).then((chunk) => chunk.a)` takes the module out of a chunk that holds others too.
      const isWholeFile = keyOf(expression?.parent) !== "then";
      const files = withStaticImports(file, scripts).filter((path) => path === file || !nearby.has(path));
      return { key, files, exports: isWholeFile ? exportNames(scripts.parse(file)) : undefined };
    });
  }
  return [];
}

/** The plugin puts a module of its own between an import and `loadRemote`, so the names are taken from that. */
function withNamesTaken(remote: RemoteUse, scripts: ScriptSet): RemoteUse {
  const imports = (remote.imports ?? []).map((load) => {
    const request = load.module === "." ? remote.alias : `${remote.alias}/${load.module}`;
    const proxy = scripts.parse(load.site?.file);
    return { ...load, names: proxy ? [...takenAtOnce(proxy, request, scripts), ...takenLater(proxy, scripts)] : [] };
  });
  return withImports(remote, imports);
}

/** By request, the expressions whose key ends in `::` and that request. */
const cacheReadsIn = oncePer((script: Script) =>
  groupBy(nodesIn(script.program, "MemberExpression"), (member) => keyOf(member)?.split("::").slice(1).at(-1)),
);

/** By the name of the file that they name, a script's `import()` expressions and its import declarations. */
const importsByName = oncePer((script: Script) => {
  const nameIn = (source: Node): string => baseName(withoutQuery(script.valueOf(source).text ?? ""));
  return {
    dynamic: groupBy(nodesIn(script.program, "ImportExpression"), ({ source }) => nameIn(source)),
    static: groupBy(nodesIn(script.program, "ImportDeclaration"), ({ source }) => nameIn(source)),
  };
});

/** A static import reads the variable that was set from `cache.remote["…::pay/Button"]`. */
function takenAtOnce(script: Script, request: string, scripts: ScriptSet): ImportedName[] {
  const holders = (cacheReadsIn(script).get(request) ?? []).flatMap(({ parent }) => {
    if (parent?.type === "AssignmentExpression") return parent.left;
    return parent?.type === "VariableDeclarator" && parent.parent?.parent?.type === "Program" ? parent.id : [];
  });
  const reads = holders.flatMap((holder) => script.readsOf(holder));
  const exported = reads.flatMap(({ parent }) => (parent?.type === "ExportSpecifier" ? parent.exported : []));
  const elsewhere = importersOf(script, exported.flatMap(identifierName), scripts);
  return [{ script, reads }, ...elsewhere]
    .flatMap((each) =>
      namesTaken(
        each.script,
        each.reads.map((node) => ({ node, isPromise: false })),
      ),
    )
    .filter(({ name }) => name !== "default");
}

const identifierName = (node: Node): string[] => (node.type === "Identifier" ? [node.name] : []);

/** Where other chunks read some exports of a chunk. */
function importersOf({ path }: Script, names: string[], scripts: ScriptSet): { script: Script; reads: Node[] }[] {
  return (names.length ? scripts.naming(baseName(path)) : []).map((script) => {
    const locals = (importsByName(script).static.get(baseName(path)) ?? []).flatMap((statement) => {
      if (scripts.resolve(String(statement.source.value), script.path) !== path) return [];
      return statement.specifiers.filter(
        (each) => each.type === "ImportSpecifier" && names.includes(identifierName(each.imported)[0]),
      );
    });
    return { script, reads: locals.flatMap(({ local }) => script.readsOf(local)) };
  });
}

const PROXY_FILE = "__loadRemote__";

/** A dynamic import loads the plugin's module as a chunk, which is named after it. */
function takenLater(proxy: Script, scripts: ScriptSet): ImportedName[] {
  if (!proxy.path.includes(PROXY_FILE)) return [];
  return scripts.naming(baseName(proxy.path)).flatMap((script) => {
    const namesakes = importsByName(script).dynamic.get(baseName(proxy.path)) ?? [];
    const imports = namesakes.filter((each) => fileImportedBy(each, script, scripts) === proxy.path);
    // Without a `then` to take the namespace out of the chunk, the names would be the chunk's own.
    const starts = imports.filter(({ parent }) => keyOf(parent) === "then").map((node) => ({ node, isPromise: true }));
    const firstCallbacks = new Set(starts.map(({ node }) => node.parent?.parent));
    const isInterop = (callback: FunctionNode): boolean =>
      firstCallbacks.has(callback.parent) ||
      nodesIn(callback, "MemberExpression").some((member) => keyOf(member) === "__moduleExports");
    return namesTaken(script, starts, isInterop);
  });
}
