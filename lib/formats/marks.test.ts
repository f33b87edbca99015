import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeUtf8 } from "../sourcemap/encoding";
import { MarkFinder } from "./marks";

const letters = (minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom("a", "b", "."), minLength, maxLength });

test("it finds the marks that a plain search finds", () => {
  fc.assert(
    fc.property(fc.uniqueArray(letters(3, 6), { minLength: 1 }), letters(0, 80), (marks, text) => {
      const expected = marks.filter((mark) => text.includes(mark));
      expect(new MarkFinder(marks).findIn(encodeUtf8(text)).sort()).toEqual(expected.sort());
    }),
  );
});
