import { createRequire } from "node:module";
import { satisfy } from "@module-federation/runtime-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Script } from "../../toolchains/federation/script";
import { rangeText } from "../../toolchains/webpack-federation/range-text";
import { satisfiesInRuntime, satisfiesInWebpack } from "./ranges";

const webpack = createRequire(import.meta.url)("webpack/lib/util/semver.js");

const part = fc.integer({ min: 0, max: 2 });
const release = fc.tuple(part, part, part).map((parts) => parts.join("."));
const version = fc.oneof(
  release,
  fc.tuple(release, fc.constantFrom("beta", "beta.1", "beta.2", "rc.1")).map((parts) => parts.join("-")),
);
const partial = fc.oneof(version, fc.constantFrom("1", "2", "1.1", "0.1", "1.x", "1.2.x"));
const comparator = fc
  .tuple(fc.constantFrom("", "^", "~", ">=", "<", "<=", ">"), partial)
  .map((parts) => parts.join(""));
const alternative = fc.oneof(
  fc.array(comparator, { minLength: 1, maxLength: 2 }).map((some) => some.join(" ")),
  fc.tuple(release, release).map((ends) => ends.join(" - ")),
);
const range = fc.array(alternative, { minLength: 1, maxLength: 2 }).map((some) => some.join(" || "));

test("the federation runtime's range test agrees with the runtime", () => {
  fc.assert(
    fc.property(version, range, (one, wanted) => satisfiesInRuntime(one, wanted) === satisfy(one, wanted)),
    { numRuns: 2000 },
  );
  expect(satisfiesInRuntime("1.0.0", "workspace:*")).toBe(satisfy("1.0.0", "workspace:*"));
});

function compiledText(wanted: string) {
  const script = new Script("a.js", `a={range:${webpack.stringifyHoley(webpack.parseRange(wanted))}}`);
  return rangeText(script.valuesNamed("range")[0]) ?? "";
}

test("webpack's range test agrees with webpack, for a range as written and as read back from the code", () => {
  fc.assert(
    fc.property(version, range, (one, wanted) => {
      const expected = webpack.satisfy(webpack.parseRange(wanted), one);
      expect([satisfiesInWebpack(one, wanted), satisfiesInWebpack(one, compiledText(wanted))]).toEqual([
        expected,
        expected,
      ]);
    }),
    { numRuns: 700 },
  );
});

test("a compiled range reads as it was written", () => {
  const ranges = ["^18.2.0", "~1.2.3", "1.2.3", "^19.0.0-rc.1", ">=1.0.0 <3.0.0 || ^4.0.0", ">1.0.0 <=2.0.0", "*"];
  expect(ranges.map(compiledText)).toEqual(ranges);
});
