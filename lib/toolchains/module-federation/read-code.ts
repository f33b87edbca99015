import type { RemoteUse } from "../../report/federation-app";
import { withImports } from "../federation/remote-use";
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
import { keyOf } from "../federation/syntax";
import type { Value } from "../federation/value";
import type { CodeReader, WiredExpose, Wiring } from "../federation/wiring";
import { readRuntimes, runtimesIn, withBundledCalls } from "../webpack-federation/read-code";

export const runtimeReader: CodeReader = {
  identify(path, scripts) {
    const script = scripts.parse(path);
    if (!script) return null;
    const bundled = bundlerOption(script, "name");
    // An app that has webpack's own plugin and also calls this runtime is read as webpack's.
    const isWebpacks = script.text.includes("Container missing") && script.nodesNamed("I").length > 0;
    return bundled ?? (isWebpacks ? undefined : initOptionsIn(script)?.get("name").text) ?? null;
  },
  read(setups, scripts) {
    const parsed = setups.flatMap((path) => scripts.parse(path) ?? []);
    const bundled = parsed.find((script) => bundlerOption(script, "name") !== undefined);
    const wiring = bundled ? readBundlerRuntimes(bundled, scripts) : readInitCall(parsed[0]);
    const { traits, gaps } = traitsOfRuntime(scripts);
    const whole = withBundledCalls({ ...wiring, traits }, scripts);
    // Metro's own helper passes on the names of modules, which is no sign that the app makes any up.
    const isMetro = scripts.pathsWith("loadRemoteToRegistry").length > 0;
    return {
      ...whole,
      ...(isMetro && { toolchain: "Metro" }),
      gaps: [...(isMetro ? [] : (whole.gaps ?? [])), ...gaps],
    };
  },
};

/** An option that the bundler's runtime starts this one with. */
function bundlerOption(script: Script, option: string): string | undefined {
  const written = script.valuesNamed("initOptions").map((options) => options.get(option).text);
  // Rspack sets each as `setDefault(require.federation.initOptions, "name", () => "shop")`.
  const defaults = script.calls
    .filter(({ arguments: [target, key] }) => keyOf(target) === "initOptions" && script.valueOf(key).text === option)
    .map((call) => script.valueOf(call.arguments[2]).returned.text);
  return [...written, ...defaults].find((value) => value !== undefined);
}

/** Rspack has the options in a module, which splitChunks can move out of the runtime's file. */
function readBundlerRuntimes(withOptions: Script, scripts: ScriptSet): Wiring {
  const wiring = readRuntimes(runtimesIn(scripts), scripts, (imported) => withDeclaredRemotes(imported, withOptions));
  return {
    ...wiring,
    name: bundlerOption(withOptions, "name") ?? null,
    nameFrom: undefined,
    toolchain: `Module Federation on ${wiring.toolchain}`,
    rule: ruleOf(bundlerOption(withOptions, "shareStrategy")),
  };
}

/** The runtime loads remotes that are scripts or manifests itself, imported or not, and leaves the rest to the bundler. */
function withDeclaredRemotes(imported: RemoteUse[], runtime: Script): RemoteUse[] {
  const listed = runtime.valuesNamed("initOptions").flatMap((options) => options.get("remotes").items);
  const described = runtime.nodesNamed("externalType").map((type) => runtime.valueOf(type.parent?.parent));
  const isOwn = (options: Value): boolean =>
    (options.get("externalType").text ?? "script") === "script" && options.get("entry").text !== undefined;

  const declared = new Map<string, RemoteUse>();
  for (const options of [...listed, ...described].filter(isOwn)) {
    const remote = remoteOfOptions(options, "option");
    if (!declared.has(remote.alias)) declared.set(remote.alias, remote);
  }
  const others: RemoteUse[] = [];
  for (const use of imported) {
    const same = declared.get(use.alias) ?? [...declared.values()].find(({ entry }) => entry === use.entry);
    if (same) declared.set(same.alias, withImports(same, use.imports ?? []));
    else others.push(use);
  }
  return [...declared.values(), ...others];
}

/** Metro generates a call of `init`, and an app with no plugin makes its own. */
function readInitCall(script: Script): Wiring {
  const options = initOptionsIn(script) ?? script.valueOf(null);
  const exposes = exposesIn(script);
  return {
    name: options.get("name").text ?? null,
    toolchain: "Module Federation runtime",
    rule: ruleOf(options.get("shareStrategy").text),
    exposes,
    container: exposes.length ? { file: script.path, format: "script", scopes: scopesJoinedIn(script) } : undefined,
    remotes: options.get("remotes").items.map((remote) => remoteOfOptions(remote, "option")),
    ...sharingOfOptions(options.get("shared"), (name) => [`shared/${name}.bundle`]),
  };
}

/** Metro's container has a table of loaders by key, and a bundle for each. */
function exposesIn(script: Script): WiredExpose[] {
  if (!script.text.includes("does not exist in container")) return [];
  const tables = script.objects.map((object) => script.valueOf(object).entries);
  const isTable = (rows: [string, Value][]): boolean =>
    rows.length > 0 && rows.every(([key, loader]) => key.startsWith("./") && loader.isFunction);
  return (tables.find(isTable) ?? []).map(([key]) => ({ key, files: [`exposed/${key.slice(2)}.bundle`] }));
}
