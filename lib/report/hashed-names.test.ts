import fc from "fast-check";
import { expect, test } from "vitest";
import { BuildNames, hashesIn, withoutPossibleHashes } from "./hashed-names";

const hashesOf = (path: string) => hashesIn(path).map(({ hash }) => hash);
const base64Url = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"];
// The two signs come far more often than in real hashes, as they are what a name's own separators are made of.
const sign = fc.oneof({ arbitrary: fc.constantFrom(...base64Url), weight: 4 }, fc.constantFrom("-", "_"));
const hashes = fc.string({ unit: sign, minLength: 8, maxLength: 8 });
const names = fc.constantFrom("a", "help", "index", "orders", "refunds", "use-thing", "Settings.client", "_id_");

test("whatever Rollup's eight characters are, they are the hash, and none of the name is", () => {
  fc.assert(
    fc.property(names, hashes, fc.constantFrom("js", "css"), (name, hash, extension) => {
      const path = `assets/${name}-${hash}.${extension}`;
      expect(hashesOf(path)).toEqual([hash]);
      expect(withoutPossibleHashes(path)).toBe(`assets/${name}-#.${extension}`);
    }),
    { seed: 18, numRuns: 3000 },
  );
});

test("a resized image has two hashes in one", () => {
  expect(hashesOf("_astro/hero.B1x9Qk2a_Z1fGh7k.webp")).toEqual(["B1x9Qk2a_Z1fGh7k"]);
  expect(hashesOf("assets/index-Vf_WqIiN.png")).toEqual(["Vf_WqIiN"]);
});

test("a date in a name does not hide the hash after it", () => {
  expect(hashesOf("assets/20260101-news-B1x9Qk2a.js")).toContain("B1x9Qk2a");
  expect(hashesOf("3fa1c0de.Settings.js")).toEqual(["3fa1c0de"]);
});

test("a name that reads as a word is a hash only among names that clearly are", () => {
  const hashed = ["chunks/Bufdogof.js", "chunks/7o7UWxVb.js", "chunks/L_55_x-u.js"];
  const named = ["pages/Settings.js", "pages/Help.js", "pages/Cart.js", "pages/B1x9Qk2a.js", "pages/Cz7Lm3pW.js"];
  const names = new BuildNames([...hashed, ...named]);
  expect(names.hashesIn(hashed[0])).toEqual([{ hash: "Bufdogof", then: ".js" }]);
  expect([hashed[0], named[0]].map((path) => names.withoutHashes(path))).toEqual(["chunks/#.js", named[0]]);
  expect([hashed[0], named[0]].map((path) => names.isMachineNamed(path))).toEqual([true, false]);
});
