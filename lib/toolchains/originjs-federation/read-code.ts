import type { Consume, Container, ImportedName, RemoteImport, RemoteUse } from "../../report/federation-app";
import { groupBy } from "../../util/collections";
import { folderOf } from "../../util/paths";
import { exportNames, isEsContainer, withStaticImports } from "../federation/es-module";
import { namesTaken } from "../federation/names-taken";
import { DEFAULT_SCOPE, moduleOfKey, remoteUse } from "../federation/remote-use";
import type { Script } from "../federation/script";
import { escapePattern, type ScriptSet } from "../federation/script-set";
import { type FunctionNode, isCall, keyOf, type Node, textsOf, walk } from "../federation/syntax";
import type { Value } from "../federation/value";
import type { CodeReader, WiredExpose, WiredProvide } from "../federation/wiring";
import { SHARED_GLOBAL } from "./originjs-federation";
import { versionInCode } from "./own-version";

const SCRIPT_NAME = /\.m?js$/;
/** A container's name is left only in the key under which it lists style sheets. */
const CSS_KEY = /["'`]css__([^"'`$]+)__/;
/** The app's own `setRemote(name, { url, format })`, as opposed to a row of the plugin's table. */
const REMOTE_SET_BY_APP = /,\s*\{\s*url\s*:[^{}]{0,300}\bformat\s*:\s*["'`](?:esm|var|systemjs)/;

export const originjsReader: CodeReader = {
  // Nothing names the app, but all its chunks lie in one folder.
  identify: (path, scripts) => (isGenerated(scripts.parse(path)) ? folderOf(path) : null),
  read(_setups, scripts) {
    const parsed = scripts.with(SHARED_GLOBAL);
    const entry = parsed.find((script) => isEsContainer(script) && exposeTableIn(script).length > 0);
    const name = CSS_KEY.exec(entry?.text ?? "")?.[1] ?? null;
    const offers = parsed.flatMap((script) => offersIn(script, scripts));
    const requests = onePerName(parsed.flatMap((script) => requestsIn(script, offers, scripts)));
    const gaps = scripts.pathsWith(REMOTE_SET_BY_APP).map((path) => `${path} may set remotes at run time.`);
    return {
      name,
      toolchain: "vite-plugin-federation",
      rule: "first-match",
      traits: ["no-or-ranges"],
      exposes: entry ? exposesOf(entry, scripts) : [],
      container: entry && containerOf(entry),
      remotes: remotesOf(parsed, scripts),
      provides: onePerName([...offers, ...requests.flatMap(({ file, consume }) => keptCopy(consume, file))]),
      consumes: requests.map(({ consume }) => consume),
      gaps,
    };
  },
};

const rowsIn = (script: Script): [string, Value][] =>
  script.objects.flatMap((object) => script.valueOf(object).entries);
const onePerName = <T extends { name: string }>(all: T[]): T[] =>
  [...groupBy(all, ({ name }) => name).values()].map(([first]) => first);

function isGenerated(script: Script | null): boolean {
  if (!script) return false;
  return exposeTableIn(script).length > 0 || rowsIn(script).some(([, row]) => isRequest(row) || isRemote(row));
}

const isRequest = (row: Value): boolean =>
  row.get("import").flag !== undefined && (row.get("get").isFunction || !row.get("import").flag);
const isRemote = (row: Value): boolean => row.get("url").node !== undefined && row.get("format").text !== undefined;

/** The first string in some code that names a script. */
function addressIn(code: Node | undefined): string | undefined {
  let address: string | undefined;
  if (code) walk(code, (node) => void (address ??= textsOf(node).find((text) => SCRIPT_NAME.test(text))));
  return address;
}

function fileIn(code: Value, scripts: ScriptSet): string | undefined {
  const address = addressIn(code.node);
  return address === undefined ? undefined : scripts.resolve(address, code.script.path);
}

function exposeTableIn(script: Script): [string, Value][] {
  const isLoader = ([, loader]: [string, Value]): boolean => loader.isFunction && addressIn(loader.node) !== undefined;
  if (!isEsContainer(script)) return [];
  const tables = script.objects.map((object) => script.valueOf(object).entries);
  return tables.find((rows) => rows.length > 0 && rows.every(isLoader)) ?? [];
}

function exposesOf(entry: Script, scripts: ScriptSet): WiredExpose[] {
  return exposeTableIn(entry).map(([key, loader]) => {
    const file = fileIn(loader, scripts);
    const names = exportNames(scripts.parse(file));
    // A module with only a default export is replaced by that, whose properties are not known.
    const exports = names?.some((name) => name !== "default" && !name.startsWith("_")) ? names : undefined;
    return { key, files: withStaticImports(file, scripts), exports };
  });
}

/** With Vite's default `base`, an expose is imported as "/assets/…", from the root of the container's server. */
function containerOf(entry: Script): Container {
  const [[, loader]] = exposeTableIn(entry);
  const address = addressIn(loader.node) ?? "";
  const folderAt = address.lastIndexOf(`/${folderOf(entry.path)}/`);
  const isRooted = address.startsWith("/") && folderAt >= 0;
  return {
    file: entry.path,
    format: "module",
    publicPath: isRooted ? { value: address.slice(0, folderAt + 1), relativeTo: "container" } : undefined,
  };
}

/** A host hands `{ react: { "18.3.1": { get, loaded } } }` to each remote. */
function offersIn(script: Script, scripts: ScriptSet): WiredProvide[] {
  return rowsIn(script).flatMap(([name, versions]) =>
    versions.entries.flatMap(([version, offer]): WiredProvide[] => {
      if (!offer.get("get").isFunction || !offer.get("loaded").node) return [];
      const file = fileIn(offer.get("get"), scripts);
      const scope = offer.get("scope").text ?? DEFAULT_SCOPE;
      // The plugin writes "undefined" where it did not look the version up, which then satisfies no range.
      return [{ name, scope, version, eager: false, files: file ? [file] : [] }];
    }),
  );
}

interface Request {
  name: string;
  consume: Consume;
  file: string | undefined;
}

/** `importShared` looks a package up in `{ react: { get, import, requiredVersion } }`. */
function requestsIn(script: Script, offers: WiredProvide[], scripts: ScriptSet): Request[] {
  return rowsIn(script)
    .filter(([, row]) => isRequest(row))
    .map(([name, row]) => {
      const file = fileIn(row.get("get"), scripts);
      const hasFallback = row.get("import").flag ?? true;
      const requiredVersion = row.get("requiredVersion").text ?? null;
      const offered = offers.find((offer) => offer.name === name && offer.version !== "undefined")?.version;
      const inferred = offered || !hasFallback ? undefined : versionInCode(file, requiredVersion, scripts);
      const consume: Consume = {
        name,
        scope: DEFAULT_SCOPE,
        version: offered ?? inferred ?? null,
        ...(inferred && { isVersionInferred: true }),
        requiredVersion,
        singleton: false,
        strictVersion: false,
        eager: false,
        hasFallback,
        isCertain: true,
      };
      return { name, consume, file };
    });
}

/** An app that loads no remotes offers its copies to nobody, but they still have a size. */
function keptCopy({ name, scope, version, hasFallback }: Consume, file: string | undefined): WiredProvide[] {
  return hasFallback ? [{ name, scope, version, eager: false, files: file ? [file] : [] }] : [];
}

function remotesOf(parsed: Script[], scripts: ScriptSet): RemoteUse[] {
  const rows = new Map(parsed.flatMap(rowsIn).filter(([, row]) => isRemote(row)));
  return [...rows].map(([alias, row]) => {
    const entry = row.get("url").text;
    const format = row.get("format").text;
    let loadsAs: RemoteUse["loadsAs"] = "custom";
    if (entry && format === "esm") loadsAs = "module";
    if (entry && format === "var") loadsAs = "script";
    return remoteUse({ alias, entry, loadsAs }, importsOf(alias, scripts));
  });
}

/** An import becomes `getRemote("pay", "./Button")`. */
function importsOf(alias: string, scripts: ScriptSet): RemoteImport[] {
  const clue = new RegExp(`\\(\\s*["'\`]${escapePattern(alias)}["'\`]\\s*,\\s*["'\`]\\.`);
  return scripts.with(clue).flatMap((script) =>
    script.calls.flatMap((call): RemoteImport[] => {
      const [remote, key] = call.arguments.slice(0, 2).map((argument) => script.valueOf(argument).text);
      if (remote !== alias || !key?.startsWith(".")) return [];
      const taken = namesTaken(script, [{ node: call, isPromise: true }], wrapsDefault);
      const names = isWrapped(call, script) ? taken.map(withNeedOfDefault) : taken;
      return [{ ...moduleOfKey(key), isCertain: true, names, site: script.siteOf(call) }];
    }),
  );
}

const withNeedOfDefault = (taken: ImportedName): ImportedName =>
  taken.name === "default" || taken.alternatives ? taken : { ...taken, needsDefault: true };

/** A dynamic import of a Vite remote is. */
function isWrapped(call: Node, script: Script): boolean {
  const then = call.parent?.parent;
  const { node: wrap } = script.valueOf(isCall(then) ? then.arguments[0] : null).returned;
  return keyOf(call.parent) === "then" && isCall(wrap) && script.valueOf(wrap.arguments[1]).flag === true;
}

/** `.then((module) => wrapDefault(module, true))` */
const wrapsDefault = ({ body }: FunctionNode): boolean =>
  isCall(body) && body.callee.type === "Identifier" && body.arguments.length === 2;
