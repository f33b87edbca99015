import fc from "fast-check";
import { expect, test } from "vitest";
import { SHORTEST_FOUND, StringFinder } from "./find-strings";

test("finds each string once wherever it is, overlapping or at either end", () => {
  const unit = fc.constantFrom("a", "b");
  const needles = fc.uniqueArray(fc.string({ unit, minLength: SHORTEST_FOUND, maxLength: 9 }), { maxLength: 6 });
  fc.assert(
    fc.property(needles, fc.string({ unit, maxLength: 200, size: "max" }), (strings, text) => {
      const found = new StringFinder(strings.map((each) => [each, each] as const)).findIn(Buffer.from(text));
      const expected = [...text].flatMap((_, at) =>
        strings.filter((each) => text.startsWith(each, at)).map((each) => `${at} ${each}`),
      );
      expect(found.map(({ start, value }) => `${start} ${value}`).sort()).toEqual(expected.sort());
    }),
    { numRuns: 300, seed: 4 },
  );
});
