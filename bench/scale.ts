import fs from "node:fs";
import path from "node:path";
import { BIN } from "../test/support/server";
import { emptyFolder, largestBundleIn } from "./inputs";
import { type Cost, costOf, printRatio } from "./measure";

function costOfAnalyzing(files: Record<string, Iterable<string | Buffer>>): Cost {
  const folder = emptyFolder("scale");
  try {
    for (const [name, parts] of Object.entries(files))
      for (const part of parts) fs.appendFileSync(path.join(folder, name), part);
    return costOf([BIN, "analyze", folder, "--json"]);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function* statsOf(bytes: number): Generator<string> {
  const source = "x".repeat(10_000);
  yield '\n> app@1.0.0 build\n> webpack --json\n\n{"assets":[{"name":"main.js","size":1e7}],"chunks":[{"id":0,"files":["main.js"]}],"modules":[';
  for (let index = 0; index < bytes / source.length; index++)
    yield (index ? "," : "") + JSON.stringify({ name: `./src/m${index}.js`, size: 100, chunks: [0], source });
  yield "]}";
}

export async function run(build: string): Promise<void> {
  const bundle = largestBundleIn(build);
  const code = `${fs.readFileSync(bundle, "utf8").replace(/\/\/# sourceMappingURL=\S+\s*$/, "")}\n`;
  const [lines, map] = [code.split(/\r\n|[\n\r\u2028\u2029]/).length - 1, fs.readFileSync(`${bundle}.map`)];
  const [one, ten] = [1, 10].map((times) => {
    const copies = Array.from({ length: times }, (_, index) => index);
    const sections = copies.flatMap((index) => [
      `${index ? "," : ""}{"offset":{"line":${index * lines},"column":0},"map":`,
      map,
      "}",
    ]);
    return costOfAnalyzing({
      "main.js": copies.map(() => code),
      "main.js.map": ['{"version":3,"sections":[', ...sections, "]}"],
    });
  });
  printRatio("ten times the bundle in one file, time", ten.ms, one.ms, "ms");
  printRatio("ten times the bundle in one file, memory", ten.megabytes, one.megabytes, "MB");
  const { ms, megabytes } = costOfAnalyzing({ "stats.json": statsOf(1e9) });
  console.log(`  1 GB of stats, with npm's banner: ${ms.toFixed(0)} ms, ${megabytes.toFixed(0)} MB`);
}
