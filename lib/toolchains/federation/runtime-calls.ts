// An app's calls of `registerRemotes` and `loadRemote`. Bundlers can rename these, so a call is known by its argument.
import type { Consume } from "../../report/federation-app";
import { RemoteLoads } from "./remote-loads";
import type { Script } from "./script";
import { escapePattern, type ScriptSet } from "./script-set";
import { type Call, calledName, calleeOf, isFunction, keyOf, type Node } from "./syntax";
import type { Value } from "./value";
import type { Wiring } from "./wiring";

const ENTRY_OPTION = /\bentry["']?\s*:\s*["'`][^"'`]{0,2000}\.(?:m?js|json|bundle)\b|\bregisterRemotes\b/;
const ENTRY_FILE = /\/.*\.(m?js|json|bundle)([?#]|$)/;
const RUNTIME_FUNCTION = String.raw`\b(?:registerRemotes|loadRemote)\b`;

export interface BundlerHelp {
  /** The options of the remotes that the plugin declared, where it may have named them for the runtime alone. */
  declared?: readonly Value[];
  /** The code of the module that a function was imported from, where the bundler has a table of modules. */
  codeBehind?(callee: Node, script: Script): string | undefined;
}

/** Adds the remotes that the app registers itself, and the modules that it loads by name. */
export function withRuntimeCalls(wiring: Wiring, scripts: ScriptSet, help: BundlerHelp = {}): Wiring {
  const loads = new RemoteLoads(wiring.remotes, help.declared ?? [], scripts.with(ENTRY_OPTION).flatMap(registeredIn));
  const clues = loads.prefixes.map((prefix) => `["'\`]${escapePattern(prefix)}/`);
  const gaps = new Set(wiring.gaps);
  for (const script of scripts.with(new RegExp([RUNTIME_FUNCTION, ...clues].join("|")))) {
    for (const call of script.calls) {
      const request = script.valueOf(call.arguments[0]).text;
      const name = functionNameOf(call, script);
      if (request === undefined) {
        const gap = gapLeftBy(call, name, script);
        if (gap) gaps.add(gap);
      } else if (name === "loadRemote") {
        loads.add({ script, call, request, isCertain: true });
      } else if (loads.namesRemote(request) && mayLoadRemote(call, script, scripts, help)) {
        loads.add({ script, call, request, isCertain: false });
      }
    }
  }
  return { ...wiring, remotes: loads.remotes, gaps: [...gaps] };
}

/** What cannot be known because a call's argument is not written out. */
function gapLeftBy(call: Call, name: string | undefined, script: Script): string | null {
  // The runtime calls its own methods too, but never as imported functions.
  if (call.callee.type === "MemberExpression" || !call.arguments.length) return null;
  if (name === "loadRemote") return `${script.path} loads a remote's module whose name is known only at run time.`;
  if (name === "registerRemotes" && !listsRemotes(script.valueOf(call.arguments[0])))
    return `${script.path} registers remotes that are known only at run time.`;
  return null;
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

function registeredIn(script: Script): Value[] {
  return script.calls.flatMap((call) => {
    const argument = script.valueOf(call.arguments[0]);
    const isNamed = calledName(call) === "registerRemotes";
    return (argument.isObject ? argument.get("remotes") : argument).items.filter(
      (item) => item.get("name").text && (isNamed || ENTRY_FILE.test(item.get("entry").text ?? "")),
    );
  });
}
