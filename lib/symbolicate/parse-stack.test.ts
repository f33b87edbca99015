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
  ["12-18 20:13:01.110  42 E AndroidRuntime: render@1:2345", "render null 1:2345"],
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
])("in %s, %j is in %s", (path, code, name) => {
  const before = code.slice(0, code.indexOf("HERE")).split("\n");
  expect(
    functionAt(parseFunctions(path, code) ?? [], { line: before.length - 1, column: before[before.length - 1].length }),
  ).toBe(name);
});
