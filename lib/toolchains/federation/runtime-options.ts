// The options of `@module-federation/runtime`, which some plugins generate and any app can write.
import type { Consume, RemoteUse, RuntimeTrait, ShareRule } from "../../report/federation-app";
import { DEFAULT_SCOPE, isManifestAddress, remoteUse, unusualScopes } from "./remote-use";
import type { Script } from "./script";
import type { ScriptSet } from "./script-set";
import { calledName } from "./syntax";
import type { Value } from "./value";
import type { WiredProvide } from "./wiring";

export const RUNTIME_MARK = "__FEDERATION__";

/** The options of a script's `init({ name, remotes, shared })`. The runtime's own calls pass no fixed name. */
export function initOptionsIn(script: Script): Value | undefined {
  return script.calls
    .map((call) => script.valueOf(call.arguments[0]))
    .find((options) => options.get("name").text && (options.get("remotes").node || options.get("shared").isObject));
}

export const ruleOf = (shareStrategy: string | undefined): ShareRule =>
  shareStrategy === "loaded-first" ? "loaded-first" : "version-first";

const MODULE_TYPES = ["module", "esm"];
const SCRIPT_TYPES = ["script", "var", "global", "window"];

/** A remote as the runtime's options have it. */
export function remoteOfOptions(options: Value, declaredAs: RemoteUse["declaredAs"]): RemoteUse {
  const entry = options.get("entry").text;
  const type = options.get("type").text ?? options.get("externalType").text ?? "script";
  let loadsAs: RemoteUse["loadsAs"] = "custom";
  if (isManifestAddress(entry)) loadsAs = "manifest";
  else if (MODULE_TYPES.includes(type)) loadsAs = "module";
  else if (SCRIPT_TYPES.includes(type) && entry) loadsAs = "script";
  return remoteUse({
    alias: options.get("alias").text ?? options.get("name").text,
    name: options.get("entryGlobalName").text ?? options.get("name").text,
    entry,
    loadsAs,
    declaredAs,
    scopes: unusualScopes(options.get("shareScope").texts),
  });
}

/** The `shared` of the runtime's options, where one row both offers a package and asks for it. */
export function sharingOfOptions(
  shared: Value,
  filesOf: (name: string) => string[] = () => [],
): { provides: WiredProvide[]; consumes: Consume[] } {
  const provides: WiredProvide[] = [];
  const consumes: Consume[] = [];
  for (const [name, rows] of shared.entries) {
    for (const row of (rows.isArray ? rows.items : [rows]).map((each) => each.result)) {
      const config = row.get("shareConfig");
      const hasFallback = config.get("import").flag !== false;
      const version = row.get("version").text ?? null;
      const [scope = DEFAULT_SCOPE] = row.get("scope").texts;
      const eager = config.get("eager").flag ?? false;
      const range = config.get("requiredVersion");
      if (hasFallback) provides.push({ name, scope, version, eager, files: filesOf(name) });
      consumes.push({
        name,
        scope,
        version: hasFallback ? version : null,
        requiredVersion: range.node ? (range.text ?? null) : version && `^${version}`,
        singleton: config.get("singleton").flag ?? false,
        strictVersion: config.get("strictVersion").flag ?? false,
        eager,
        hasFallback,
        isCertain: true,
      });
    }
  }
  return { provides, consumes };
}

const RUNTIME_VERSION = /__DEBUG_CONSTRUCTOR_VERSION__\s*=\s*["'`](\d+)\.(\d+)/;
const SPLITS_AT_OR = /\.split\(\s*["'`]\|\|["'`]/;
const FIRST_MODELLED_MINOR = 6;
const FIRST_MINOR_TO_KEEP_EAGER = 20;

/** How the bundled version of the runtime differs from today's. */
export function traitsOfRuntime(scripts: ScriptSet): { traits: RuntimeTrait[]; gaps: string[] } {
  const [path = ""] = scripts.pathsWith(RUNTIME_VERSION);
  const [, major, minor] = RUNTIME_VERSION.exec(scripts.textOf(path)) ?? [];
  const [traits, gaps]: [RuntimeTrait[], string[]] = [[], []];
  if (major !== "0") return { traits, gaps };
  if (!scripts.pathsWith(SPLITS_AT_OR).length) traits.push("no-or-ranges");
  if (Number(minor) < FIRST_MINOR_TO_KEEP_EAGER) traits.push("forgets-eager");
  if (Number(minor) < FIRST_MODELLED_MINOR)
    gaps.push(`Its runtime is version 0.${minor}, which may ignore loaded-first and not wait for nested remotes.`);
  return { traits, gaps };
}

/** The names under which a container takes the share scopes that it is given. */
export function scopesJoinedIn(script: Script): string[] | undefined {
  const joins = script.calls.filter((call) => calledName(call) === "initShareScopeMap");
  return unusualScopes(joins.flatMap((call) => script.valueOf(call.arguments[0]).texts));
}
