import type { Consume, RemoteUse, Side } from "../../report/federation-app";
import { groupBy, unique } from "../../util/collections";
import { withImports } from "../federation/remote-use";
import { withRuntimeCalls } from "../federation/runtime-calls";
import { RUNTIME_MARK } from "../federation/runtime-options";
import type { Script } from "../federation/script";
import { escapePattern, type ScriptSet } from "../federation/script-set";
import { mergeSides } from "../federation/sides";
import { keyOf, nodesIn, objectOf } from "../federation/syntax";
import type { CodeReader, WiredProvide, Wiring } from "../federation/wiring";
import { Chunks, isRequire } from "./chunks";
import { consumesIn, startsAsynchronously } from "./consumes";
import { type BuiltContainer, chunkPushIn, containerIn, publicPathOf } from "./container";
import { providesIn } from "./provides";
import { remotesIn, siteOfUse } from "./remotes";
import { WEBPACK_MARKS } from "./webpack-federation";

export const webpackReader: CodeReader = {
  identify(path, scripts) {
    const script = scripts.parse(path);
    if (!script || !(isSharingRuntime(script) || mayHoldContainer(script))) return null;
    return chunkGlobalOf(script)?.replace(CHUNK_GLOBAL, "$1") ?? providesIn(script).uniqueName ?? "";
  },
  read(_setups, scripts) {
    const runtimes = runtimesIn(scripts);
    const wiring = readRuntimes(runtimes, scripts);
    // Rspack has the option in its table even where its runtime is too old to heed it.
    const heedsEager = runtimes.some(({ text }) => EAGER_ONLY_MESSAGE.test(text));
    const hasTables = runtimes.some((script) => script.nodesNamed("consumesLoadingData").length > 0);
    if (hasTables && !heedsEager) for (const consume of wiring.consumes) consume.eager = false;
    return scripts.pathsWith(RUNTIME_MARK).length ? withBundledCalls(wiring, scripts) : wiring;
  },
};

/** As `withRuntimeCalls`, for code whose imports go through a table of modules. */
export function withBundledCalls(wiring: Wiring, scripts: ScriptSet): Wiring {
  const chunks = new Chunks(scripts);
  return withRuntimeCalls(wiring, scripts, { codeBehind: (callee, script) => chunks.codeBehind(callee, script) });
}

const CONTAINER_MESSAGE = "does not exist in container";
const EAGER_ONLY_MESSAGE = /["'`] for eager consumption/;

/** A runtime gives its `require` a function that initialises sharing. */
function isSharingRuntime(script: Script): boolean {
  return script.nodesNamed("I").some(({ parent }) => {
    const owner = parent?.type === "AssignmentExpression" ? objectOf(parent.left) : undefined;
    return isRequire(owner, script) && script.variableOf(owner)?.defs[0].type !== "Parameter";
  });
}

/** A container's module can lie in a chunk, apart from its runtime. */
const mayHoldContainer = (script: Script): boolean =>
  script.text.includes(CONTAINER_MESSAGE) && script.nodesNamed("R").length > 0;

const RUNTIME_CLUE = new RegExp(
  [...WEBPACK_MARKS, ".f.consumes", ".federation.initOptions"].map(escapePattern).join("|"),
);

/** Each entry has a runtime of its own, unless they were split off into one chunk. */
export const runtimesIn = (scripts: ScriptSet): Script[] => scripts.with(RUNTIME_CLUE).filter(isSharingRuntime);

/** What the runtimes of one app hold. `remotesOf` can add to the remotes that a runtime imports from. */
export function readRuntimes(
  runtimes: Script[],
  scripts: ScriptSet,
  remotesOf: (imported: RemoteUse[]) => RemoteUse[] = (imported) => imported,
): Wiring {
  const chunks = new Chunks(scripts);
  const holders = unique([...runtimes, ...scripts.with(CONTAINER_MESSAGE).filter(mayHoldContainer)]);
  const tables = holders.flatMap((script) => containerIn(script, chunks) ?? []);
  // Some plugins copy the table of exposes into every runtime, though only one file hands it out.
  const handedOut = tables.filter(({ script, container }) => container?.file === script.path);
  const containers = handedOut.length ? handedOut : tables.slice(0, 1);
  const built = containers.at(0);
  const sideOf = sidesAmong(runtimes, built);
  const waits = [...runtimes, ...scripts.with(ASYNC_ENTRY)].some(startsAsynchronously);

  const unread = new Set(containers.slice(1).map(({ script }) => script));
  const read = runtimes.filter((script) => !unread.has(script));
  const sharing = read.map((script) => sharingIn(script, chunks, sideOf(script), waits));
  const provides = sharing.flatMap((each) => each.provides);
  const consumes = sharing.flatMap((each) => each.consumes);
  const uniqueName = sharing.map((each) => each.uniqueName).find((name) => name !== undefined);
  const remotes = read.flatMap((script) =>
    remotesOf(remotesIn(script, chunks)).map((remote): RemoteUse => ({ ...remote, side: sideOf(script) })),
  );

  const chunkGlobal = runtimes.map(chunkGlobalOf).find(Boolean);
  const container = built?.container;
  // A container without a runtime of its own has its `publicPath` in the one that it shares.
  if (container && chunkPushIn(built.script)) container.publicPath = runtimes.map(publicPathOf).find(Boolean);
  const bundlerName = CHUNK_GLOBAL.exec(chunkGlobal ?? "")?.[1] || uniqueName;
  return {
    name: container?.global ?? bundlerName ?? null,
    nameFrom: container?.global ? undefined : "bundler",
    toolchain: runtimes.some((script) => script.nodesNamed("initializeSharingData").length) ? "Rspack" : "webpack",
    rule: "webpack",
    exposes: built?.exposes ?? [],
    lazyFiles: chunks.filesAfter(unique(built?.exposes.flatMap(({ files }) => files) ?? [])),
    container,
    chunkGlobal,
    provides: mergeSides(provides, ({ name, scope, version }) => [name, scope, version]),
    consumes: mergeSides(consumes, ({ side, site, ...options }) => options),
    remotes: mergeSides(remotes, identityOfRemote, (first, other) => withImports(first, other.imports ?? [])),
    gaps: [...runtimes.flatMap((script) => unreadConsumes(script, consumes)), ...containerGaps(containers)],
  };
}

/** What one runtime offers and asks for. If the app `waits` for its shared packages, no request is synchronous. */
function sharingIn(
  script: Script,
  chunks: Chunks,
  side: Side | undefined,
  waits: boolean,
): { provides: WiredProvide[]; consumes: Consume[]; uniqueName: string | undefined } {
  const { provides: offers, uniqueName } = providesIn(script);
  const provides = offers.map(({ name, scope, version, eager, chunkIds }): WiredProvide => {
    return { name, scope, version, eager, side, files: chunks.filesOf(chunkIds) };
  });

  const requests = consumesIn(script);
  const mayFail = requests.filter(({ isSynchronous, eager, hasFallback }) => (isSynchronous && !eager) || !hasFallback);
  const requires = chunks.requiresOf(mayFail.map(({ moduleId }) => moduleId));
  const offersByModule = groupBy(offers, ({ moduleId }) => moduleId);
  const consumes = requests.map(({ moduleId, fallbackId, isSynchronous, ...options }): Consume => {
    const own = fallbackId === undefined ? undefined : offersByModule.get(fallbackId)?.[0];
    const site = siteOfUse(requires.get(moduleId) ?? []);
    return { ...options, version: own?.version ?? null, isSynchronous: isSynchronous && !waits, side, site };
  });
  return { provides, consumes, uniqueName };
}

const identityOfRemote = ({ alias, entry }: RemoteUse): unknown => [alias, entry];

/** With a runtime chunk, the start that waits is in the entry's file. */
const ASYNC_ENTRY = /\.f\.consumes\s*\|\|/;
const CHUNK_GLOBAL = /^(?:webpack|rspack)Chunk(.*)$/;

function sidesAmong(runtimes: Script[], built: BuiltContainer | undefined): (script: Script) => Side | undefined {
  const isSelfContained = built && built.container?.file === built.script.path && runtimes.includes(built.script);
  if (!isSelfContained || runtimes.length === 1) return () => undefined;
  return (script) => (script === built.script ? "container" : "page");
}

/** The array that chunks push themselves into. The runtime replaces its `push`. */
function chunkGlobalOf(script: Script): string | undefined {
  const replaced = script.nodesNamed("push").flatMap(({ parent }) => {
    const isRuntimes = parent?.type === "AssignmentExpression" && nodesIn(parent.right, "Identifier").some(isBind);
    return isRuntimes ? (objectOf(parent.left) ?? []) : [];
  });
  // A chunk's own comes first, and a runtime's comes after those of any libraries that were bundled earlier.
  const array = script.valueOf(objectOf(chunkPushIn(script)?.callee) ?? replaced.at(-1)).node;
  const keys = array ? nodesIn(array, "MemberExpression").map(keyOf) : [];
  return keys.find((key) => key !== "isArray");
}

const isBind = ({ name }: { name: string }): boolean => name === "bind";

/** webpack writes this message only for a runtime that asks for a package, so some request was not understood. */
function unreadConsumes({ path, text }: Script, consumes: Consume[]): string[] {
  const asks = text.includes(" of shared singleton module ") && !text.includes("consumesLoadingData");
  const isWebpacks = !text.includes(RUNTIME_MARK);
  return asks && isWebpacks && !consumes.length ? [`The shared packages in ${path} could not be read.`] : [];
}

function containerGaps([first, ...others]: BuiltContainer[]): string[] {
  const gaps = others.map(({ script }) => `${script.path} is a second container, and only the first was read.`);
  if (first && !first.container) gaps.push("How its container is handed to a host could not be read.");
  return gaps;
}
