import { expect, test } from "vitest";
import { chunk, codeOf, codesOf, reportOf } from "@/test/support/fixtures";

test.each([
  ["version 2's CommonJS", ["index.js", "addDays/index.js"], ["whole-library"]],
  ["version 2's ES modules", ["esm/index.js", "esm/addDays/index.js"], []],
  ["version 4's CommonJS", ["index.cjs", "addDays.cjs"], ["whole-library"]],
  ["version 4's ES modules", ["index.js", "addDays.js"], []],
])("date-fns is known in %s", async (_name, paths, codes) => {
  const pieces = paths.map((path): [string, string] => [`node_modules/date-fns/${path}`, codeOf(9000)]);
  expect(codesOf(await reportOf(chunk("a.js", ...pieces)))).toEqual(codes);
});
