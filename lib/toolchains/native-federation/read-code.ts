import type { RemoteImport, RemoteUse } from "../../report/federation-app";
import { getOrCreate } from "../../util/collections";
import { withoutQuery } from "../../util/paths";
import { exportNames, withStaticImports } from "../federation/es-module";
import { namesTaken } from "../federation/names-taken";
import { moduleOfKey, remoteUse } from "../federation/remote-use";
import type { Script } from "../federation/script";
import { escapePattern, type ScriptSet } from "../federation/script-set";
import type { Call } from "../federation/syntax";
import type { Wiring } from "../federation/wiring";

const REMOTE_ENTRY = "remoteEntry.json";
/** Messages of the two runtimes that a host can have. */
const CLASSIC_RUNTIME = "Unknown exposed module";
const ORCHESTRATOR = "Could not determine shared externals";

export const isRemoteEntryAddress = (text: string | undefined): text is string =>
  withoutQuery(text ?? "").endsWith(`/${REMOTE_ENTRY}`);

/** Adds what only the code tells: which runtime a host has, what it loads, and what the exposes export. */
export function completeFromCode(wiring: Wiring, listed: Map<string, string>, scripts: ScriptSet): Wiring {
  const remotes = remotesIn(scripts, new Map([...listed, ...scripts.with(REMOTE_ENTRY).flatMap(addressesIn)]));
  const [isClassic, isOrchestrated] = [CLASSIC_RUNTIME, ORCHESTRATOR].map((clue) => scripts.pathsWith(clue).length > 0);
  const gaps: string[] = [];
  if (remotes.length && !isClassic && !isOrchestrated)
    gaps.push("Its runtime is not among its files, so the classic one is assumed. The orchestrator shares otherwise.");
  if (!remotes.length && !wiring.exposes.length) gaps.push("Its remotes are known only at run time.");
  return {
    ...wiring,
    rule: isOrchestrated ? "host-first" : "same-version",
    exposes: wiring.exposes.map(({ key, files: [file] }) => ({
      key,
      files: withStaticImports(file, scripts),
      exports: exportNames(scripts.parse(file)),
    })),
    remotes,
    gaps,
  };
}

/** As in `initFederation({ pay: "https://…/remoteEntry.json" })`. */
function addressesIn(script: Script): [name: string, address: string][] {
  return script.objects.flatMap((object) => {
    const rows = script
      .valueOf(object)
      .entries.map(([name, value]) => [name, value.text ?? value.get("url").text] as const);
    const isList = rows.every(([name, address]) => isRemoteEntryAddress(address) && !OPTIONS.includes(name));
    return isList ? (rows as [string, string][]) : [];
  });
}

const OPTIONS = ["url", "remoteEntry", "hostRemoteEntry"];

function remotesIn(scripts: ScriptSet, addresses: Map<string, string>): RemoteUse[] {
  const imports = new Map<string, RemoteImport[]>([...addresses.keys()].map((name) => [name, []]));
  const clues = [...addresses.keys()].map((name) => `["'\`]${escapePattern(name)}["'\`]\\s*,`);
  for (const script of scripts.with(new RegExp(["exposedModule", ...clues].join("|")))) {
    for (const call of script.calls) {
      const load = loadIn(call, script, addresses);
      if (!load) continue;
      const names = namesTaken(script, [{ node: call, isPromise: true }]);
      const found = { ...moduleOfKey(load.key), isCertain: true, names, site: script.siteOf(call) };
      getOrCreate(imports, load.remote, (): RemoteImport[] => []).push(found);
    }
  }
  return [...imports].map(([remote, some]) => {
    const place = isRemoteEntryAddress(remote) ? { entry: remote } : { alias: remote, entry: addresses.get(remote) };
    const use = remoteUse({ ...place, loadsAs: "manifest" }, some);
    return { ...use, areModulesCertain: some.length > 0 };
  });
}

/** `loadRemoteModule("pay", "./Button")`, or with `{ remoteName or remoteEntry, exposedModule }`. */
function loadIn(
  call: Call,
  script: Script,
  addresses: Map<string, string>,
): { remote: string; key: string } | undefined {
  const [first, second] = [0, 1].map((index) => script.valueOf(call.arguments[index]));
  if (first.text !== undefined) {
    const isLoad = addresses.has(first.text) && second.text?.startsWith(".");
    return isLoad && second.text ? { remote: first.text, key: second.text } : undefined;
  }
  const key = first.get("exposedModule").text;
  const address = first.get("remoteEntry").text;
  const remote = first.get("remoteName").text ?? [...addresses].find(([, each]) => each === address)?.[0] ?? address;
  return key && remote ? { remote, key } : undefined;
}
