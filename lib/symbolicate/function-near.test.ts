import fs from "node:fs";
import { expect, test } from "vitest";
import { functionNear } from "./function-near";
import { functionAt, parseFunctions } from "./parse-functions";

test.each(["lib/symbolicate/parse-functions.ts", "lib/sourcemap/json-scanner.ts", "components/ui/form.tsx"])(
  "on each line of %s, a declaration alone names what the whole source does",
  async (path) => {
    const text = fs.readFileSync(path, "utf8");
    const whole = parseFunctions(path, text) ?? [];
    const places = text.split("\n").map((_, line) => ({ line, column: 6 }));
    const all = places.map(async (place) => [await functionNear(path, text, place), functionAt(whole, place)]);
    const answers = (await Promise.all(all)).filter(([near]) => near !== null);
    expect(answers.length).toBeGreaterThan(20);
    expect(answers.filter(([near, expected]) => near !== expected)).toEqual([]);
  },
);

test.each([
  "function real() { return `\nfunction quoted() {\n  ${crash()}\n}`; }",
  "function real() { /*\nfunction quoted() {\n*/ crash();\n}",
  "function real() {\nvar unindented;\n    crash();\nvar more;\n}",
])("a cut that is not at the top level gives no answer: %j", async (text) => {
  expect(await functionNear("a.js", text, { line: 2, column: 4 })).toBeNull();
});

test.each([
  ["function before() {}\nvar shader =\n    crash();\nvar more;", "<global>"],
  ["(function () {\n  function inner() {\n    crash();\n  }\n})();", "inner"],
  ["(function () {\n  function before() {\n  } crash();\n  if (a) {\n  }\n})();", null],
])("%j needs no more than a part to give %s", async (text, name) => {
  expect(await functionNear("a.js", text, { line: 2, column: 4 })).toBe(name);
});

test("the function at a place is found without looking at the others", () => {
  const count = 2000;
  const text = Array.from({ length: count }, (_, at) => `function f${at}() { run(() => {}); }`).join("\n");
  let reads = 0;
  const functions = new Proxy(parseFunctions("a.js", text) ?? [], {
    get(target, key) {
      reads++;
      return Reflect.get(target, key);
    },
  });
  const names = [0, 22, 30, 40].map((column) => functionAt(functions, { line: 0, column }));
  expect(names).toEqual(["f0", "run callback", "f0", "<global>"]);
  expect(reads).toBeLessThan(100);
});
