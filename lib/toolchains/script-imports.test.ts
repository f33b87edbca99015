import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, utf16 } from "@/test/support/fixtures";
import { fileInMemory } from "../formats/build-file";
import { esImportsOf } from "../formats/es-imports";
import { endOfImports, importSitesIn } from "../formats/import-reach";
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
  expect([head + rest, rest].map((code) => endOfImports(importSitesIn(bytesOf(code)), isWanted))).toEqual([
    head.length,
    0,
  ]);
});
