import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SiteFiles } from "./site-files";

const ORIGIN = "http://shop.test";
const code = (text: string) => ({ kind: "js" as const, body: Buffer.from(text), mapHeader: undefined });

test("a file keeps its URL's path, and a query makes another only if the content differs", () => {
  const files = new SiteFiles(ORIGIN);
  const pathOf = (url: string, text: string) => files.add(url, code(text)).path;
  expect(pathOf(`${ORIGIN}/app/%5Bcity%5D/a~1.js?v=1`, "a")).toBe("app/[city]/a~1.js");
  expect(pathOf(`${ORIGIN}/app/%5Bcity%5D/a~1.js?v=2`, "a")).toBe("app/[city]/a~1.js");
  expect(pathOf(`${ORIGIN}/app/%5Bcity%5D/a~1.js?v=3`, "b")).toMatch(/a~1-\w{8}\.js$/);
  expect(pathOf("http://tags.test:81/tag/js?id=1", "c")).toBe("_origins/tags.test_81/tag/js.js");
});

test("whatever the URLs, paths stay inside the folder, and none is another's or another's folder", () => {
  const segment = fc.constantFrom("a", "A", "a.js", "a.js.map", "..%2F..", "%5C", "%00", "", "nul", "é".repeat(200));
  fc.assert(
    fc.property(fc.array(fc.array(segment, { maxLength: 3 }), { maxLength: 12 }), (urls) => {
      const files = new SiteFiles(ORIGIN);
      const paths = urls.map((url, index) =>
        files.add(`${ORIGIN}/${url.join("/")}`, code(String(index))).path.toLowerCase(),
      );
      const written = paths.flatMap((each) => [each, `${each}.map`]);
      expect(new Set(written).size).toBe(written.length);
      for (const each of written) {
        expect(path.posix.join("/out", each)).toBe(`/out/${each}`);
        expect(written.filter((other) => other.startsWith(`${each}/`))).toEqual([]);
      }
    }),
  );
});
