import { expect, test } from "vitest";
import { namesOfData } from "./data-modules";

function namesOf(text: string, count: number, named: string[] = [], name = "/app/src/texts.ts") {
  const data = Array.from({ length: count }, (_, id) => ({ id: String(id), dependencies: [], idBytes: 0 }));
  const names = namesOfData({ name, text, named, data });
  return data.map((module) => names.get(module));
}

test("import statements come before calls, and comments and types are no imports", () => {
  const text = `const fr = { fr: require("./fr.json") };\n// import x from "./x.json";\nimport type T from "./t.json";\nimport en from "../en.json";`;
  expect(namesOf(text, 2)).toEqual(["/app/en.json", "/app/src/fr.json"]);
});

test("a path without an extension is JSON if it leads to no other dependency", () => {
  expect(namesOf('import a from "./a"; import b from "./b";', 1, ["/app/src/a/index.ts"])).toEqual(["/app/src/b.json"]);
});

test("aliases are learnt from the other imports, and packages lie beside their importer", () => {
  const text = 'import a from "@/lib/a"; import b from "@/data/b.json";';
  expect(namesOf(text, 1, ["/app/src/lib/a.ts"])).toEqual(["/app/src/data/b.json"]);
  expect(namesOf('require("mime-db/db.json")', 1, [], "/app/node_modules/mime/index.js")).toEqual([
    "/app/node_modules/mime-db/db.json",
  ]);
});

test("no name is given where inlining would change the order, or the counts differ", () => {
  const declared = 'const en = require("./en.json");\nconst de = require("./de.json");\n';
  expect(namesOf(`${declared}export default [en, de];`, 2)).toEqual(["/app/src/en.json", "/app/src/de.json"]);
  expect(namesOf(`${declared}export default [de, en];`, 2)).toEqual([undefined, undefined]);
  expect(namesOf(declared, 1)).toEqual([undefined]);
});
