import fc from "fast-check";
import { expect, test } from "vitest";
import { maxBy } from "./collections";
import { PathIndex } from "./path-index";
import { baseName, commonPrefixLength } from "./paths";

const anyPath = fc
  .array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 4 })
  .map((segments) => segments.join("/"));

test("a reference leads to the file that ends most like it, then the nearest, then the shallowest", () => {
  const scoreOf = (path: string, reference: string, from: string) => {
    const [segments, wanted, near] = [path, reference, from].map((each) => each.split("/"));
    const ending = commonPrefixLength(segments.toReversed(), wanted.toReversed());
    return ending * 100 + commonPrefixLength(segments, near) * 10 - segments.length;
  };
  const questions = fc.array(fc.tuple(anyPath, anyPath));
  fc.assert(
    fc.property(fc.array(anyPath, { maxLength: 30 }), questions, (paths, asked) => {
      const index = new PathIndex(paths);
      for (const [reference, from] of asked) {
        const namesakes = paths.filter((path) => baseName(path) === baseName(reference));
        const best = maxBy(namesakes, (path) => scoreOf(path, reference, from));
        expect(index.resolve(reference, from)).toBe(index.resolveExactly(reference, from) ?? best);
      }
    }),
    { seed: 1 },
  );
});
