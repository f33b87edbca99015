import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { BIN } from "../test/support/server";
import { emptyFolder, largestBundleIn, WORK } from "./inputs";
import { costOf, median, printRatio } from "./measure";

const ROUNDS = 3;
const PEERS = "source-map-explorer@2.5.3 source-map@0.8.0 @jridgewell/trace-mapping@0.3.31 sonda@0.9.0";

export async function run(build: string): Promise<void> {
  const peers = path.join(WORK, "peers");
  if (!fs.existsSync(path.join(peers, "node_modules/sonda")))
    execSync(`npm install --prefix . --silent --ignore-scripts ${PEERS}`, { cwd: emptyFolder("peers") });
  const compare = (name: string, ours: string[], theirs: string[], cwd: string = peers): void => {
    const pairs = Array.from({ length: ROUNDS }, () => [costOf([BIN, ...ours, "--json"]), costOf(theirs, cwd)]);
    const medians = (figure: "ms" | "megabytes"): [number, number] => [
      median(pairs.map(([our]) => our[figure])),
      median(pairs.map(([, their]) => their[figure])),
    ];
    printRatio(`${name}, time`, ...medians("ms"), "ms");
    printRatio(`${name}, memory`, ...medians("megabytes"), "MB");
  };

  const bundle = largestBundleIn(build);
  compare(
    "analyze beside source-map-explorer --gzip",
    ["analyze", bundle],
    ["node_modules/source-map-explorer/bin/cli.js", bundle, "--json", "--no-border-checks", "--gzip"],
  );
  // Sonda reads a bundler's own data, which a given folder may not have.
  if (fs.existsSync(`${build}.meta.json`)) {
    const sonda = `const { Config, processEsbuildMetafile } = require(process.argv[1]);
      processEsbuildMetafile(JSON.parse(fs.readFileSync(process.argv[2], "utf8")), new Config({ format: "json", gzip: true, open: false, outputDir: process.argv[3] }, { integration: "esbuild" }))`;
    compare(
      "analyze beside Sonda with gzip",
      ["analyze", bundle],
      ["-e", sonda, path.join(peers, "node_modules/sonda/dist/index.js"), `${build}.meta.json`, emptyFolder("sonda")],
      process.cwd(),
    );
  }

  const map = `${bundle}.map`;
  const line = Math.ceil(fs.readFileSync(bundle, "latin1").split("\n").length / 2);
  const [text, place] = ['fs.readFileSync(process.argv[1], "utf8")', `{ line: ${line}, column: 5 }`];
  const lookups = {
    "source-map": `new (require("source-map").SourceMapConsumer)(${text}).then((map) => console.log(map.originalPositionFor(${place})))`,
    "trace-mapping": `const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping"); console.log(originalPositionFor(new TraceMap(${text}), ${place}))`,
  };
  for (const [name, script] of Object.entries(lookups))
    compare(`first lookup beside ${name}`, ["lookup", map, `${line}:5`], ["-e", script, map]);
}
