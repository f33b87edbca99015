import fc from "fast-check";
import { expect, test } from "vitest";
import { sumOf } from "../util/collections";
import { apportion } from "./sizes";

test("what is left after rounding down goes to the largest remainders, and among equals to the first", () => {
  expect(apportion(10, [1, 1, 1])).toEqual([4, 3, 3]);
  expect(apportion(6, [1, 1, 0, 1, 4])).toEqual([1, 1, 0, 1, 3]);
  expect(apportion(3, [1, 1, 3, 1])).toEqual([1, 1, 1, 0]);
  expect(apportion(5, [0, 0])).toEqual([0, 0]);
});

test("shares add up to the total, and each is within one of its exact share", () => {
  const weights = fc.array(fc.nat(6), { maxLength: 30 }).filter((all) => all.some(Boolean));
  fc.assert(
    fc.property(fc.nat(1000), weights, (total, all) => {
      const shares = apportion(total, all);
      const sum = sumOf(all, (weight) => weight);
      expect(sumOf(shares, (share) => share)).toBe(total);
      shares.forEach((share, index) => expect(Math.abs(share - (all[index] * total) / sum)).toBeLessThan(1));
    }),
  );
});
