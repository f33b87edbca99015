import { transform } from "esbuild";
import fc from "fast-check";
import MagicString from "magic-string";
import { expect, test } from "vitest";
import { bytesOf, utf16 } from "@/test/support/fixtures";
import { fileInMemory } from "../formats/build-file";
import { esImportsOf } from "../formats/es-imports";
import { importSitesIn, wantedAmong } from "../formats/import-reach";
import { isMappedWithin } from "../sourcemap/fit";
import { GeneratedText } from "../sourcemap/generated-text";
import { readSourceMap } from "../sourcemap/read";
import { importsOfScript } from "./script-imports";

const isWanted = (specifier: string) => specifier.startsWith("./in");

const statement = fc.constantFrom(
  'import{a}from"./in1.js";',
  "import b from './out.js';",
  'import "./in2.js";',
  'export * from\n  "./iné.js";',
  'import c from/* why */"./in3.js";',
  'import "./\\u0069n4.js";',
  'f(()=>import("./in5.js"));',
  "f(()=>import( `./in6.js` ));",
  'f(()=>import(/* webpackChunkName: "x" */ "./in7.js"));',
  'f(()=>import("./out.js"));',
  "f(import.meta.url,Array.from('./in8.js'),{from:1},important);",
  '// import "./in9.js"\n',
  '/* from "./in10.js" */',
  "g(`import x from './in11.js'`);",
  `h("é😀${"x".repeat(700)}");`,
  `import${" ".repeat(700)}"./in12.js";`,
);

test("the wanted imports are those that lexing all of the script finds", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(statement), fc.boolean(), async (statements, isUtf16) => {
      const code = statements.join("");
      const found = await importsOfScript(fileInMemory("a.js", isUtf16 ? utf16(code) : bytesOf(code)), isWanted);
      const wanted = (imports: typeof found | null) => imports?.filter(({ specifier }) => isWanted(specifier));
      expect(wanted(found)).toEqual(wanted(await esImportsOf(code)));
    }),
    { numRuns: 400 },
  );
});

test("a chunk is lexed up to its last wanted import, and not at all if it has none", () => {
  const head = 'import{a}from"./in.js"';
  const rest = ';Array.from(a);import("./out.js");';
  const endsIn = (code: string) => wantedAmong(importSitesIn(bytesOf(code)), isWanted).map(({ end }) => end);
  expect([head + rest, rest].map(endsIn)).toEqual([[head.length], []]);
});

const LOOKALIKES = [
  'System.import("./in13.js");',
  'reimport("./in14.js");',
  'f(()=>import("./in15.js"+name));',
  "f(()=>import(`./in${name}.js`));",
  "from`./in16.js`;",
  "g('import(\"./in17.js\")');",
  '/*! import "./in18.js" */',
];

function sitesWithMap(code: string, map: string) {
  const text = new GeneratedText(bytesOf(code), "js");
  const { mappings } = readSourceMap(bytesOf(map));
  return importSitesIn(text.bytes, (start, end) => isMappedWithin(text, mappings, start, end));
}

test("what a real map proves is what the lexer finds, and a map of every word proves nothing", async () => {
  const statements = fc.uniqueArray(fc.oneof(statement, fc.constantFrom(...LOOKALIKES)));
  let provenCount = 0;
  await fc.assert(
    fc.asyncProperty(statements, fc.boolean(), async (parts, minify) => {
      const { code, map } = await transform(parts.join("\n"), { sourcemap: true, minify, charset: "utf8" });
      const sites = sitesWithMap(code, map);
      provenCount += sites.filter(({ proven }) => proven).length;
      const found = await importsOfScript(fileInMemory("a.js", bytesOf(code)), isWanted, sites);
      const wanted = (imports: typeof found | null) => imports?.filter(({ specifier }) => isWanted(specifier));
      expect(wanted(found)).toEqual(wanted(await esImportsOf(code)));

      const ofWords = new MagicString(code).generateMap({ hires: "boundary", source: "a.js" }).toString();
      expect(sitesWithMap(code, ofWords).filter(({ proven }) => proven)).toEqual([]);
    }),
    { numRuns: 200 },
  );
  expect(provenCount).toBeGreaterThan(100);
});
