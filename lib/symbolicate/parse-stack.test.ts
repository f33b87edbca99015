import { expect, test } from "vitest";
import { functionAt, parseFunctions } from "./parse-functions";
import { parseStack } from "./parse-stack";

const summaryOf = (stack: string) =>
  parseStack(stack).map(
    ({ functionName, file, place }) =>
      `${functionName} ${file} ${place ? `${place.line + 1}:${place.column}${place.isZeroBased ? "z" : ""}` : "native"}`,
  );

test.each([
  [
    "    at new Cart.add [as put] (https://x.test:8/a.js?v=1:2:3)",
    "new Cart.add [as put] https://x.test:8/a.js?v=1 2:3",
  ],
  ["    at async https://x.test/(shop)/a.js:2:3", "null https://x.test/(shop)/a.js 2:3"],
  ["    at f (C:\\Program Files (x86)\\a.js:2:3) {", "f C:\\Program Files (x86)\\a.js 2:3"],
  ["    at eval (eval at run (https://x.test/a.js:2:3), <anonymous>:1:1)", "eval https://x.test/a.js 2:3"],
  ["    at Array.map (<anonymous>)", "Array.map null native"],
  ["    at sum (wasm://wasm/00a1:wasm-function[3]:0x1f)", "sum wasm://wasm/00a1 1:31z"],
  ["async*load/<@https://x.test/node_modules/@s/a.js:2:3", "load/< https://x.test/node_modules/@s/a.js 2:3"],
  ["@https://x.test/a.js line 7 > eval:1:1", "null https://x.test/a.js 7:0z"],
  ["global code@a.js:2:3", "global code a.js 2:3"],
  ["forEach@[native code]", "forEach null native"],
  ["https://x.test/@s/a.js:2:3", "null https://x.test/@s/a.js 2:3"],
  [
    "12-18 20:13:01.110  42 E ReactNativeJS:     at o (address at index.android.bundle:1:707)",
    "o index.android.bundle 1:707z",
  ],
  ["12-18 20:13:01.110  42 E AndroidRuntime: render@1:2345", "render null 1:2345z"],
  ["c @ main.js:1", "c main.js 1:0z"],
  ["(anonymous) @ main.js?v=2:7", "null main.js?v=2 7:0z"],
  ["c — main.js:1:136", "c main.js 1:136"],
  ["    c https://x.test/a.js:2:3", "c https://x.test/a.js 2:3"],
  ["/a.js in c at line 2:3", "c /a.js 2:3"],
  ["setTimeout handler*start@https://x.test/a.js:2:3", "start https://x.test/a.js 2:3"],
  ["at f (<https://x.test/a.js|x.test/a.js>:2:3)", "f https://x.test/a.js 2:3"],
  ["0  ???  0x0 totalOf + 1 (main.jsbundle:1:2109:1)", "totalOf main.jsbundle 1:2109"],
  ["    at Order Form.js:2:3", "null Order Form.js 2:3"],
  ["    at node:internal/main/run_main_module:28:49", "null node:internal/main/run_main_module 28:49"],
  ["    at address at index.android.bundle:1:707", "null index.android.bundle 1:707z"],
  ["[native code]", "null null native"],
  ["map@-1", "map null native"],
  ["\u001b[90m    at f (a.js:2:3)\u001b[39m", "f a.js 2:3"],
])("%s", (line, summary) => {
  expect(summaryOf(`Error: no\r\n${line}\r\n`)).toEqual([summary]);
});

test("a stack inside a JSON log line is found, and prose is not", () => {
  expect(summaryOf(JSON.stringify({ stack: "Error: x\n    at f (a.js:1:2)\n    at g (a.js:3:4)", level: 50 }))).toEqual(
    ["f a.js 1:2", "g a.js 3:4"],
  );
  expect(summaryOf("Failed at 12:30:45\nwrite to help@example.test")).toEqual([]);
});

test.each([
  ["a.js", "function named() { HERE }", "named"],
  ["a.ts", "const cast = <T>(x: T) => { HERE }", "cast"],
  ["a.tsx", "class Cart { static of() {} #sum = () => <b>{HERE}</b> }", "Cart##sum"],
  ["a.js", "// @flow\nexports.load = function (x: ?string) { HERE }", "exports.load"],
  ["a.jsx", "export default () => <a onClick={() => HERE} />", "onClick"],
  ["a.js", "items.map(() => HERE)", "items.map callback"],
  [
    "a.vue",
    "<template>\n<p>it's</p></template>\n<script setup>\nfunction save() { HERE }\n</script><style>a{}</style>",
    "save",
  ],
  ["a.js", "function f() {} HERE", "<global>"],
  ["a.ts", "class Store { @state() accessor count = 0; reset() { HERE } }", "Store#reset"],
  ["a.ts", "export @tag('x') class Card { draw(@Inject() a) { HERE } }", "Card#draw"],
  ["a.ts", "@a.b().c export class Card { draw() { HERE } }", "Card#draw"],
  ["a.js", "type Keys = typeof x[keyof y] renders? Z;\nfunction count(a: ?Keys) {\n  HERE\n}", "count"],
  ["a.js", "function count(a) {\n  const b = a |> double(%);\n  HERE\n}", "count"],
  [
    "a.vue",
    '<!-- <script> -->\n<script setup generic="T extends Map<a, b>">\nfunction pick() { HERE }</script>',
    "pick",
  ],
  ["a.astro", "---\nfunction load() { HERE }\n---\n<p>it's</p>", "load"],
  ["a.js", "class Settings { theme = HERE }", "Settings#theme"],
  ["a.js", "class Registry { static { HERE } }", "Registry.<static>"],
  ["a.js", "class Cart { *[Symbol.iterator]() { HERE } }", "Cart#[Symbol.iterator]"],
  ["a.js", "const reducers = { [ADD]: () => HERE }", "[ADD]"],
  ["a.js", "const save = React.useCallback(() => HERE, [])", "save"],
  ["a.tsx", "const Row = memo(forwardRef(() => HERE)) as Row", "Row"],
  ["a.js", "const load = retry(() => HERE)", "load (retry callback)"],
  ["a.js", "const ids = rows.map(() => HERE)", "rows.map callback"],
])("in %s, %j is in %s", (path, code, name) => {
  const before = code.slice(0, code.indexOf("HERE")).split("\n");
  expect(
    functionAt(parseFunctions(path, code) ?? [], { line: before.length - 1, column: before[before.length - 1].length }),
  ).toBe(name);
});
