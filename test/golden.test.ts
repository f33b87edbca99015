// Stored reports are made again only when ANALYZER_VERSION rises, so the output must not change without it.
import fs from "node:fs";
import zlib from "node:zlib";
import { expect, test } from "vitest";
import { analyze } from "@/lib/analysis/analyze";
import { nodeHost } from "@/lib/node/host";
import { ANALYZER_VERSION } from "@/lib/report/types";
import { bundleOf, chunk, codeOf, type Contents, filesOf } from "./support/fixtures";

// The matches that zlib finds differ between its versions and between processors. Huffman coding alone does not.
const host = {
  ...nodeHost,
  gzip: async (bytes: Uint8Array) => zlib.gzipSync(bytes, { strategy: zlib.constants.Z_HUFFMAN_ONLY }),
};

const statements = (name: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${name}${index}=${index * 7919};`).join("");
const metroModule = (id: number, needs: number[]) => `__d(function(){${statements("m", 9)}},${id},[${needs}]);\n`;
const shifted = bundleOf(
  ...Array.from({ length: 40 }, (_, index): [string, string] => [
    `../src/row${index % 2}.js`,
    `${"word".repeat(1 + (index % 7))}();${index % 3 ? "" : "\n"}`,
  ]),
);

const BUILDS: Record<string, Contents> = {
  site: {
    "index.html": "<link rel=stylesheet href=/a/site.css><script type=module src=/a/main.js></script>",
    ...chunk(
      "a/main.js",
      [null, '/*! Copyright us */import"./shared.js";'],
      ["../../src/main.js", 'import("./help.js");say("é😀");'],
      ["../../node_modules/.pnpm/lodash@4.17.21/node_modules/lodash/lodash.js", statements("l", 1300)],
      ["../../node_modules/kit/node_modules/dates/index.js", statements("d", 30)],
      ["../../packages/ui/src/button.js", statements("b", 5)],
    ),
    ...chunk("a/shared.js", ["../../node_modules/dates/index.js", statements("d", 40)]),
    ...chunk("a/help.js", ["../../src/help.js", statements("h", 9)], ["../../node_modules/dates/index.js", codeOf(30)]),
    "a/rows.js": `// banner\n${shifted.code}`,
    "a/rows.js.map": shifted.map,
    "a/broken.js": "broken();",
    "a/broken.js.map": '{"version":3,"sour',
    "a/site.css": "a{color:red}".repeat(100),
    "a/main.js.br": "twin",
    "logo.svg": "<svg/>",
    ".DS_Store": "litter",
  },
  stats: {
    "stats.json": {
      assets: [{ name: "main.js", size: 900 }],
      chunks: [{ id: 1, names: ["main"], files: ["main.js"], initial: true, entry: true }],
      modules: [
        { name: "./src/main.js", size: 100, chunks: [1] },
        { name: "./node_modules/kit/index.js", size: 200, chunks: [1] },
      ],
    },
  },
  "site and server": {
    "3rdpartylicenses.txt": "MIT",
    "browser/index.html": "<script src=main.js></script>",
    ...chunk("browser/main.js", ["src/main.ts", statements("c", 9)]),
    ...chunk("server/main.mjs", ["src/server.ts", statements("s", 9)]),
  },
  "split app": {
    "index.android.bundle": `var __BUNDLE_START_TIME__=0;g.__r=f;\n${metroModule(0, [])}__r(0);`,
    "pay.android.bundle": metroModule(1, [0, 9]),
    "drawable-mdpi/logo.png": "small",
    "drawable-xhdpi/logo.png": "much larger",
  },
};

const GOLDEN = `test/golden/analyzer-${ANALYZER_VERSION}.json`;
const ADVICE = `The same files give another report. Raise ANALYZER_VERSION unless that was done since the last release, then delete ${GOLDEN} and run this test to write it again`;

test("the same files give the same report as long as the analyser's version stays", async () => {
  const reports: Record<string, unknown> = {};
  for (const [name, contents] of Object.entries(BUILDS)) reports[name] = await analyze(filesOf(contents), host);
  if (!fs.existsSync(GOLDEN) && !process.env.CI) fs.writeFileSync(GOLDEN, `${JSON.stringify(reports, null, 1)}\n`);
  expect(JSON.parse(JSON.stringify(reports)), ADVICE).toEqual(JSON.parse(fs.readFileSync(GOLDEN, "utf8")));
});
