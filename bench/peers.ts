import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { readSourceMap } from "../lib/sourcemap/read";
import { BIN } from "../test/support/server";
import { emptyFolder, largestBundleIn, splitBuild, WORK } from "./inputs";
import { costOf, median, printRatio } from "./measure";

const ROUNDS = 5;
const PEERS = [
  "source-map-explorer@2.5.3",
  "source-map@0.8.0",
  "@jridgewell/trace-mapping@0.3.31",
  "@srcmap/sourcemap-wasm@0.1.3",
  "sonda@0.14.0",
];
const PEERS_FOLDER = path.join(WORK, "peers");
const EXPLORER = "node_modules/source-map-explorer/bin/cli.js";
const EXPLORER_FLAGS = ["--json", "--no-border-checks", "--gzip"];
const MAP_TEXT = 'fs.readFileSync(process.argv[1], "utf8")';
const OPEN_IN_SRCMAP = `const map = new (require("@srcmap/sourcemap-wasm").SourceMap)(${MAP_TEXT});`;
/** Larger sources are not parsed for the name of a function, which would make the lookup easier. */
const LARGEST_PARSED_BYTES = 2e6;

const CHUNK_PACKAGES = {
  "few modules": ["react-dom/client", "lodash", "marked"],
  "many modules": ["react-dom/client", "lodash-es", "date-fns"],
};

const command = (...args: string[]): string[] => [BIN, ...args, "--json"];

function installPeers(): void {
  const stamp = path.join(PEERS_FOLDER, "installed");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === PEERS.join()) return;
  execSync(`npm install --prefix . --silent --ignore-scripts --legacy-peer-deps ${PEERS.join(" ")}`, {
    cwd: emptyFolder("peers"),
  });
  fs.writeFileSync(stamp, PEERS.join());
}

/** Whole processes, in turn. */
function compare(name: string, ours: string[], theirs: string[], cwd: string = PEERS_FOLDER): void {
  const pairs = Array.from({ length: ROUNDS }, () => [costOf(ours), costOf(theirs, cwd)]);
  const medians = (figure: "ms" | "megabytes"): [number, number] => [
    median(pairs.map(([our]) => our[figure])),
    median(pairs.map(([, their]) => their[figure])),
  ];
  printRatio(`${name}, time`, ...medians("ms"), "ms");
  printRatio(`${name}, memory`, ...medians("megabytes"), "MB");
}

async function compareAnalyses(build: string, bundle: string): Promise<void> {
  const analyze = command("analyze", bundle);
  const floor = "zlib.gzipSync(fs.readFileSync(process.argv[1])); fs.readFileSync(`${process.argv[1]}.map`)";
  compare("analyze beside only reading and compressing", analyze, ["-e", floor, bundle]);
  compare("analyze beside source-map-explorer --gzip", analyze, [EXPLORER, bundle, ...EXPLORER_FLAGS]);

  // Sonda reads a bundler's own data, which a given folder may not have.
  if (fs.existsSync(`${build}.meta.json`)) {
    const sonda = `const { Config, processEsbuildMetafile } = require(process.argv[1]);
      const options = { format: "json", gzip: true, open: false, outputDir: process.argv[3] };
      processEsbuildMetafile(JSON.parse(fs.readFileSync(process.argv[2], "utf8")), new Config(options, { integration: "esbuild" }))`;
    const entry = path.join(PEERS_FOLDER, "node_modules/sonda/dist/index.js");
    const args = ["-e", sonda, entry, `${build}.meta.json`, emptyFolder("sonda")];
    compare("analyze beside Sonda with gzip", analyze, args, process.cwd());
  }

  for (const [kind, packages] of Object.entries(CHUNK_PACKAGES)) {
    const chunks = await splitBuild(60, packages);
    const explorer = [EXPLORER, `${chunks}/*.js`, ...EXPLORER_FLAGS];
    compare(`sixty chunks of ${kind} beside source-map-explorer --gzip`, command("analyze", chunks), explorer);
  }
}

/** The middle mapping of the longest source that is parsed. Its line counts from 0. */
function placeInLargeSource(mapFile: string): { line: number; column: number; source: string | null } {
  const { sources, mappings } = readSourceMap(fs.readFileSync(mapFile));
  const lengths = sources.map(({ name, content }) => {
    const length = /\.[cm]?[jt]sx?$/.test(name ?? "") ? (content?.length ?? 0) : 0;
    return length <= LARGEST_PARSED_BYTES ? length : 0;
  });
  const source = lengths.indexOf(lengths.reduce((most, length) => Math.max(most, length)));
  const own = [...mappings.source.subarray(0, mappings.count).keys()].filter((at) => mappings.source[at] === source);
  const middle = own[own.length >> 1];
  return { line: mappings.line[middle], column: mappings.column[middle], source: sources[source].name };
}

function compareFirstLookups(map: string, lineCount: number): void {
  const line = Math.ceil(lineCount / 2);
  const place = `{ line: ${line}, column: 5 }`;
  const lookups = {
    "source-map": `new (require("source-map").SourceMapConsumer)(${MAP_TEXT}).then((map) => console.log(map.originalPositionFor(${place})))`,
    "trace-mapping": `const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping"); console.log(originalPositionFor(new TraceMap(${MAP_TEXT}), ${place}))`,
  };
  for (const [name, script] of Object.entries(lookups))
    compare(`first lookup beside ${name}`, command("lookup", map, `${line}:5`), ["-e", script, map]);

  const inside = placeInLargeSource(map);
  compare(
    `first lookup in ${path.basename(inside.source ?? "")} beside @srcmap/sourcemap-wasm`,
    command("lookup", map, `${inside.line + 1}:${inside.column}`),
    ["-e", `${OPEN_IN_SRCMAP} console.log(map.originalPositionFor(${inside.line}, ${inside.column}))`, map],
  );
}

/** Both sides read the same positions from a file: lines at random, and on each a column at random. */
function compareManyLookups(map: string, lines: string[]): void {
  let seed = 1;
  const random = (below: number): number => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 4) % below;
  const places = new Int32Array(2e6);
  for (let at = 0; at < places.length; at += 2) {
    places[at] = random(lines.length);
    places[at + 1] = random(lines[places[at]].length + 1);
  }
  const file = path.join(emptyFolder("places"), "places");
  fs.writeFileSync(file, places);

  const read = "const places = new Int32Array(fs.readFileSync(process.argv[2]).buffer);";
  const forEach = (lookUp: string): string =>
    `let found = 0; for (let at = 0; at < places.length; at += 2) if (${lookUp}) found++; console.log(found);`;
  const ours = `${read} import(process.argv[3]).then(async ({ openSourceMap, originalOf }) => {
    const map = await openSourceMap(process.argv[1]);
    ${forEach("originalOf(map, { line: places[at], column: places[at + 1] })")} })`;
  const theirs = {
    "one by one": forEach("map.originalPositionFor(places[at], places[at + 1])"),
    "in one batch": "console.log(map.originalPositionsFor(places).length)",
  };
  for (const [way, script] of Object.entries(theirs))
    compare(
      `a million lookups beside @srcmap/sourcemap-wasm ${way}`,
      ["-e", ours, map, file, pathToFileURL("dist/index.js").href],
      ["-e", `${read} ${OPEN_IN_SRCMAP} ${script}`, map, file],
    );
}

export async function run(build: string): Promise<void> {
  installPeers();
  const bundle = largestBundleIn(build);
  const lines = fs.readFileSync(bundle, "utf8").split("\n");
  await compareAnalyses(build, bundle);
  compareFirstLookups(`${bundle}.map`, lines.length);
  compareManyLookups(`${bundle}.map`, lines);
}
