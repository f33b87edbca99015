import { setTimeout as sleep } from "node:timers/promises";
import { decodeDataUrl, isDataUrl } from "../../sourcemap/comments";
import { InputError } from "../../util/input-error";
import { percentDecode } from "../../util/paths";
import { parseWebAddress } from "../../util/web-address";
import { plural } from "../../util/wording";
import { oneLine, print, printJson, printNote } from "../io/output";
import { type DebugPage, DevToolsSession, fetchFrom, listPages } from "./capture/devtools";
import { OutputFolder, tolerating } from "./capture/output-folder";

interface Options {
  out: string;
  page?: string;
  coverage?: boolean;
  seconds: number;
  mapsFrom?: string;
  json?: boolean;
}

interface ParsedScript {
  scriptId: string;
  url: string;
  sourceMapURL?: string;
}

type CoverageResult = { result: { scriptId: string }[] };

const QUIET_MS = 400;
const LONGEST_SETTLING_MS = 10_000;
/** The runtime's and the debugger's own scripts, such as `node:fs`. */
const BUILT_IN_SCRIPT = /^(node|chrome[\w-]*|extensions|devtools):/;
/** React Native writes a bundle's query into its path: `index.bundle//&platform=ios`. */
const QUERY_IN_PATH = /\/\/&.*$/;
const UNSAFE_IN_NAME = /[^\w.@()[\]+-]/g;
const LEADING_DOTS = /^\.+/;
const SCRIPT_EXTENSION = /\.([cm]?js|(js)?bundle)$/;
const BEFORE_EXTENSION = /(?=\.\w+$)/;
const LONGEST_SEGMENT = 100;
const MOST_SEGMENTS = 8;

function addressOf(text: string): URL {
  const url = parseWebAddress(text.includes("://") ? text.replace(/^ws/, "http") : `http://${text}`);
  if (!url) throw new InputError(`${text} is no address. Metro's is usually http://localhost:8081.`);
  return url;
}

function choosePage(pages: DebugPage[], wanted: string | undefined): DebugPage {
  if (!pages.length)
    throw new InputError("No app is connected to this endpoint. Start it in development mode, then try again.");
  const exact = pages.filter(({ id }, index) => id === wanted || String(index + 1) === wanted);
  const found = exact.length
    ? exact.slice(0, 1)
    : pages.filter(({ title, url }) => `${title} ${url}`.includes(wanted ?? ""));
  if (found.length === 1) return found[0];
  throw new InputError(
    `Choose a page with --page, by its number or part of its title:\n${pages.map(({ title, url }, index) => oneLine(`  ${index + 1}  ${title}  ${url}`)).join("\n")}`,
  );
}

/** The app chose the URL, so only harmless characters of it become a path, and it cannot climb out of the folder. */
function fileNameOf({ url, scriptId }: ParsedScript, taken: Set<string>): string {
  const pathname = percentDecode(URL.parse(url)?.pathname ?? url).replace(QUERY_IN_PATH, "");
  const segments = pathname
    .split(/[\\/]/)
    .map((segment) => segment.replace(UNSAFE_IN_NAME, "_").replace(LEADING_DOTS, "").slice(0, LONGEST_SEGMENT))
    .filter(Boolean);
  const name = segments.slice(-MOST_SEGMENTS).join("/") || "index";
  const plain = SCRIPT_EXTENSION.test(name) ? name : `${name}.js`;
  const unique = taken.has(plain) ? plain.replace(BEFORE_EXTENSION, `-${scriptId.replace(/\W/g, "")}`) : plain;
  taken.add(unique);
  return unique;
}

/** A device knows its server by another name, such as 10.0.2.2, so the port is what says which host is meant. */
async function mapOf({ url, sourceMapURL }: ParsedScript, hosts: URL[]): Promise<Uint8Array | null> {
  if (!sourceMapURL) return null;
  if (isDataUrl(sourceMapURL)) return decodeDataUrl(sourceMapURL);
  const named = URL.parse(sourceMapURL, URL.parse(url)?.href);
  const host =
    named &&
    (hosts.find(({ host: given }) => given === named.host) ??
      hosts.find(({ port }) => port !== "" && port === named.port));
  if (!named || !host)
    throw new InputError(
      `Its map is not on a host that was given.${named?.host ? ` To fetch it, add --maps-from ${named.origin}.` : ""}`,
    );
  return fetchFrom(new URL(host.origin + named.pathname + named.search));
}

async function recordCoverage(session: DevToolsSession, seconds: number): Promise<CoverageResult["result"]> {
  await session.send("Profiler.enable");
  // What ran before now is known by function; from now on, by block.
  const before = await session.send<CoverageResult>("Profiler.getBestEffortCoverage");
  await session.send("Profiler.startPreciseCoverage", { callCount: false, detailed: true });
  printNote(`Recording coverage for ${seconds} s. Use the app now.`);
  await sleep(seconds * 1000);
  const since = await session.send<CoverageResult>("Profiler.takePreciseCoverage");
  await session.send("Profiler.stopPreciseCoverage");
  return [...before.result, ...since.result];
}

/** Some runtimes announce their scripts only after they have answered. */
async function untilSettled(scripts: ReadonlyMap<string, ParsedScript>): Promise<void> {
  for (let waited = 0; waited < LONGEST_SETTLING_MS; waited += QUIET_MS) {
    const seen = scripts.size;
    await sleep(QUIET_MS);
    if (seen > 0 && seen === scripts.size) return;
  }
}

/** Saves each with its map, and gives their files' names by script id. */
async function saveScripts(
  session: DevToolsSession,
  scripts: Iterable<ParsedScript>,
  hosts: URL[],
  folder: OutputFolder,
): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  const save = async (script: ParsedScript, name: string): Promise<void> => {
    const { scriptId } = script;
    const { scriptSource } = await session.send<{ scriptSource: string }>("Debugger.getScriptSource", { scriptId });
    await folder.write(name, scriptSource);
    names.set(scriptId, name);
    const map = await mapOf(script, hosts);
    if (map) await folder.write(`${name}.map`, map);
  };
  const taken = new Set<string>();
  for (const script of scripts) {
    const name = fileNameOf(script, taken);
    await tolerating(name, save(script, name));
  }
  return names;
}

export async function run(address: string, options: Options): Promise<void> {
  const endpoint = addressOf(address);
  const hosts = [endpoint, ...(options.mapsFrom ? [addressOf(options.mapsFrom)] : [])];
  const page = choosePage(await listPages(endpoint), options.page);
  const scripts = new Map<string, ParsedScript>();
  const session = await DevToolsSession.open(endpoint, page, (method, params) => {
    const script = params as ParsedScript;
    if (method === "Debugger.scriptParsed" && script.url && !BUILT_IN_SCRIPT.test(script.url))
      scripts.set(script.scriptId, script);
  });

  const folder = new OutputFolder(options.out);
  try {
    await session.send("Debugger.enable");
    await untilSettled(scripts);
    const recording = options.coverage ? recordCoverage(session, options.seconds) : Promise.resolve([]);
    const coverage = (await tolerating("This runtime gave no coverage", recording)) ?? [];
    const names = await saveScripts(session, scripts.values(), hosts, folder);
    if (!names.size) throw new InputError(`“${page.title}” gave no scripts.`);
    const covered = coverage.flatMap((entry) =>
      names.has(entry.scriptId) ? [{ ...entry, url: names.get(entry.scriptId) }] : [],
    );
    if (covered.length) await folder.write("coverage.json", JSON.stringify(covered));
  } finally {
    session.close();
  }
  if (options.json) printJson({ page: page.title, files: folder.written });
  else
    print(`Wrote ${plural(folder.written.length, "file")} to ${options.out}. Next: chunkscope analyze ${options.out}`);
}
