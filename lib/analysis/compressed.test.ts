import zlib from "node:zlib";
import { describe, expect, test } from "vitest";
import { bytesOf, chunk, codesOf, type Contents, filesOf, readerOf, reportOf } from "@/test/support/fixtures";
import { nodeHost } from "../node/host";
import { symbolicate } from "../symbolicate/symbolicate";
import { analyze } from "./analyze";
import { webHost } from "./host";

const SITE = {
  "index.html": "<script src=a.js></script>",
  ...chunk("a.js", ["src/a.js", "a();"], ["src/b.js", "b();"]),
};
const COMPRESSORS = { gz: zlib.gzipSync, br: zlib.brotliCompressSync };

const compressed = (contents: Contents, extension: keyof typeof COMPRESSORS): Contents =>
  Object.fromEntries(
    Object.entries(contents).map(([path, content]) => [
      `${path}.${extension}`,
      COMPRESSORS[extension](bytesOf(content)),
    ]),
  );

describe("compressed files", () => {
  test.each([[["gz"]], [["br"]], [["gz", "br"]]] as const)(
    "a build of only %s files reads as the plain one",
    async (forms) => {
      const reader = await readerOf(Object.assign({}, ...forms.map((form) => compressed(SITE, form))));
      expect({ ...reader.report, leftOut: [] }).toEqual({ ...(await reportOf(SITE)), leftOut: [] });
      expect(await reader.sourceText("a.js", 1)).toBe("b();");
      expect((await symbolicate(reader, "at f (https://shop.test/a.js:1:5)")).frames[0].source).toBe("src/b.js");
      expect(reader.allFiles).toHaveLength(3 * forms.length);
    },
  );

  test("downloads stay assets, and a compressed map is still found", async () => {
    const { "a.js.map": map, ...plain } = SITE;
    const report = await reportOf({
      ...plain,
      ...compressed({ "a.js.map": map, "data.tar": "x", "rows.json": [] }, "gz"),
    });
    expect(report.files.map(({ path }) => path).sort()).toEqual(["a.js", "data.tar.gz", "index.html", "rows.json.gz"]);
    expect(report.findings).toEqual([]);
  });

  test.each([nodeHost, webHost])("one that is cut off or grows without measure is a finding", async (host) => {
    const files = {
      ...SITE,
      "cut.js.gz": zlib.gzipSync("a();".repeat(99)).subarray(0, 20),
      "bomb.js.gz": zlib.gzipSync(Buffer.alloc(3e6)),
    };
    const { findings } = await analyze(filesOf(files), { ...host, largestFile: 1e6 });
    expect(findings.map(({ message }) => message).sort()).toEqual([
      expect.stringContaining("bomb.js.gz cannot be decompressed: it grows beyond 1.00 MB"),
      expect.stringContaining("cut.js.gz cannot be decompressed: it is damaged or cut off"),
    ]);
    await expect(reportOf({ "a.js.br": "no Brotli" })).rejects.toThrow("a.js.br cannot be read: it is damaged");
  });
});

describe("a file named like a map", () => {
  test.each(["#####\n#@..#\n", '{"version":"1.10","layers":[]}', "{\n// a brush\n}", new Uint8Array([0, 1, 2, 255])])(
    "ships if it holds %j",
    async (content) => {
      const { files } = await reportOf({ ...SITE, "level.map": content, "a.map": content });
      expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining(["level.map", "a.map"]));
    },
  );

  test.each(["", '{"version":3,"sour', '{"version":3,"mappings":"AA', "<!DOCTYPE html><title>404</title>"])(
    "is a damaged map if it holds %j",
    async (content) => expect(codesOf(await reportOf({ "a.js": "a();", "a.map": content }))).toEqual(["map-invalid"]),
  );
});
