// An app's calls of `registerRemotes` and `loadRemote`. Bundlers can rename these, so a call is known by its argument.
import type { Consume, RemoteUse } from "../../report/federation-app";
import { unique } from "../../util/collections";
import { namesTaken } from "./names-taken";
import { remoteUse, withImports } from "./remote-use";
import { remoteOfOptions } from "./runtime-options";
import type { Script } from "./script";
import { escapePattern, type ScriptSet } from "./script-set";
import { type Call, calledName, calleeOf, isFunction, keyOf, type Node } from "./syntax";
import type { Value } from "./value";
import type { Wiring } from "./wiring";

const ENTRY_OPTION = /\bentry["']?\s*:\s*["'`][^"'`]{0,2000}\.(?:m?js|json|bundle)\b|\bregisterRemotes\b/;
const ENTRY_FILE = /\/.*\.(m?js|json|bundle)([?#]|$)/;
const REQUEST = /^((?:@[\w.-]+\/)?[\w.-]+)(\/[\w./@-]+)?$/;

export interface BundlerHelp {
  /** The options of the remotes that the plugin declared, where it may have named them for the runtime alone. */
  declared?: readonly Value[];
  /** The code of the module that a function was imported from, where the bundler has a table of modules. */
  codeBehind?(callee: Node, script: Script): string | undefined;
}

/** Adds the remotes that the app registers itself, and the modules that it loads by name. */
export function withRuntimeCalls(wiring: Wiring, scripts: ScriptSet, help: BundlerHelp = {}): Wiring {
  const { declared = [] } = help;
  const remotes = [...wiring.remotes];
  const runtimeNames = new Map(declared.map(namesIn));
  for (const options of scripts.with(ENTRY_OPTION).flatMap(registeredIn)) {
    const remote = remoteOfOptions(options, "call");
    if (remotes.some(({ alias }) => alias === remote.alias)) continue;
    remotes.push(remote);
    runtimeNames.set(...namesIn(options));
  }

  const prefixesOf = ({ alias, name, isNameless }: RemoteUse): string[] =>
    isNameless ? [] : unique([alias, name, runtimeNames.get(alias) ?? name]);
  const prefixes = remotes.flatMap(prefixesOf);
  const clues = prefixes.map((prefix) => `["'\`]${escapePattern(prefix)}/`);
  const gaps: string[] = [];
  for (const script of scripts.with(new RegExp(["\\b(?:registerRemotes|loadRemote)\\b", ...clues].join("|")))) {
    for (const call of script.calls) {
      const argument = script.valueOf(call.arguments[0]);
      const name = functionNameOf(call, script);
      // The runtime calls its own methods too, but never as imported functions.
      const isApps = call.callee.type !== "MemberExpression" && call.arguments.length > 0;
      if (argument.text === undefined) {
        if (isApps && name === "loadRemote")
          gaps.push(`${script.path} loads a remote's module whose name is known only at run time.`);
        if (isApps && name === "registerRemotes" && !listsRemotes(argument))
          gaps.push(`${script.path} registers remotes that are known only at run time.`);
        continue;
      }
      const request = argument.text;
      const isCertain = name === "loadRemote";
      const namesRemote = prefixes.some((prefix) => request.startsWith(`${prefix}/`));
      if (isCertain || (namesRemote && mayLoadRemote(call, script, scripts, help)))
        noteLoad(remotes, prefixesOf, { script, call, request, isCertain });
    }
  }
  return { ...wiring, remotes, gaps: unique([...(wiring.gaps ?? []), ...gaps]) };
}

/** `loadShare("react", { customShareInfo: { shareConfig } })` overrides the options that the package was shared with. */
export function withOptionsOfCalls(consumes: Consume[], scripts: ScriptSet): Consume[] {
  const configs = new Map<string | undefined, Value>();
  for (const script of scripts.with("customShareInfo")) {
    for (const { arguments: args } of script.calls) {
      const config = script.valueOf(args[1]).get("customShareInfo").get("shareConfig");
      if (config.isObject) configs.set(script.valueOf(args[0]).text, config);
    }
  }
  return consumes.map((consume) => {
    const config = configs.get(consume.name);
    return {
      ...consume,
      singleton: config?.get("singleton").flag ?? consume.singleton,
      strictVersion: config?.get("strictVersion").flag ?? consume.strictVersion,
      requiredVersion: config?.get("requiredVersion").text ?? consume.requiredVersion,
    };
  });
}

/** "cart/add" is as likely the type of an action, so a function without a telling name must lead to the runtime. */
function mayLoadRemote(call: Call, script: Script, scripts: ScriptSet, { codeBehind }: BundlerHelp): boolean {
  const callee = calleeOf(call);
  const { node: local } = script.valueOf(callee);
  const [definition] = script.variableOf(callee)?.defs ?? [];
  let code = isFunction(local) ? script.codeOf(local) : codeBehind?.(callee, script);
  if (definition?.type === "ImportBinding")
    code = scripts.textOf(scripts.resolve(String(definition.parent.source.value), script.path) ?? "");
  return [calledName(call), code].some((text) => text?.includes("loadRemote"));
}

/** Also sees through `const { loadRemote: a } = runtime` and `import { loadRemote as a }`. */
function functionNameOf(call: Call, script: Script): string | undefined {
  const declared = script.variableOf(calleeOf(call))?.identifiers[0] as Node | undefined;
  const holder = declared?.parent;
  if (holder?.type === "ImportSpecifier" && holder.imported.type === "Identifier" && holder.imported.name.length > 2)
    return holder.imported.name;
  return (holder?.type === "Property" ? keyOf(holder) : undefined) ?? calledName(call);
}

const listsRemotes = (list: Value): boolean => list.isArray && list.items.every((item) => item.get("name").text);

function namesIn(options: Value): [alias: string, name: string] {
  const name = options.get("name").text ?? "";
  return [options.get("alias").text ?? name, name];
}

function registeredIn(script: Script): Value[] {
  return script.calls.flatMap((call) => {
    const argument = script.valueOf(call.arguments[0]);
    const isNamed = calledName(call) === "registerRemotes";
    return (argument.isObject ? argument.get("remotes") : argument).items.filter(
      (item) => item.get("name").text && (isNamed || ENTRY_FILE.test(item.get("entry").text ?? "")),
    );
  });
}

interface PossibleLoad {
  script: Script;
  call: Call;
  /** As in "pay/Button". */
  request: string;
  /** The function is `loadRemote` by name. */
  isCertain: boolean;
}

function noteLoad(
  remotes: RemoteUse[],
  prefixesOf: (remote: RemoteUse) => string[],
  { script, call, request, isCertain }: PossibleLoad,
): void {
  const prefixIn = (remote: RemoteUse): string | undefined =>
    prefixesOf(remote).find((prefix) => request.startsWith(`${prefix}/`) || (isCertain && request === prefix));
  let index = remotes.findIndex(prefixIn);
  if (index < 0) {
    const [, alias] = REQUEST.exec(request) ?? [];
    if (!alias || !isCertain) return;
    index = remotes.push(remoteUse({ alias, declaredAs: "call" })) - 1;
  }
  const module = request.slice((prefixIn(remotes[index]) ?? "").length + 1) || ".";
  const names = isCertain ? namesTaken(script, [{ node: call, isPromise: true }]) : [];
  remotes[index] = withImports(remotes[index], [{ module, isCertain, names, site: script.siteOf(call) }]);
}
