import { describe, expect, test } from "vitest";
import { chunk, codeOf, codesOf, type Contents, readerOf, reportOf, sizesOf } from "@/test/support/fixtures";
import { buildImportGraph } from "../graph/build-graph";
import { ModuleNamer } from "./module-names";

const countedIn = async (contents: Contents): Promise<string[]> =>
  (await reportOf(contents)).files.map(({ path }) => path).sort();

describe("what ships", () => {
  test.each(["", "build/", "out/renamed/"])("Re.Pack's copies under '%s' count once", async (folder) => {
    const { files } = await reportOf({
      [`${folder}generated/ios/index.bundle`]: codeOf(40),
      [`${folder}generated/ios/pay.chunk.bundle`]: codeOf(20),
      [`${folder}outputs/ios/remotes/pay.chunk.bundle`]: codeOf(20),
    });
    expect(files.map(({ bytes, delivery }) => [bytes, delivery])).toEqual([
      [40, "local"],
      [20, "remote"],
    ]);
  });

  test.each(["", "shop/"])("of Angular's output in '%s', only the site counts", async (folder) => {
    const site = [`${folder}browser/index.html`, `${folder}browser/main.js`];
    const beside = ["3rdpartylicenses.txt", "prerendered-routes.json", "server/main.mjs"].map((path) => folder + path);
    expect(await countedIn(Object.fromEntries([...site, ...beside].map((path) => [path, "{}"])))).toEqual(site);
  });

  test("a licence file inside a site ships", async () => {
    expect(await countedIn({ "3rdpartylicenses.txt": "MIT", "main.js": "a()" })).toHaveLength(2);
  });

  test("Expo's metadata.json is left out, and a site's own is not", async () => {
    expect(
      await countedIn({
        "app.js": "a()",
        "metadata.json": { version: 0, bundler: "metro", fileMetadata: {} },
        "data/metadata.json": { version: 0 },
      }),
    ).toEqual(["app.js", "data/metadata.json"]);
  });
});

describe("pages", () => {
  const pageWith = (importMap: string): Contents => ({
    "index.html": `<script type=importmap>${importMap}</script><script type=module src=/main.js></script>`,
    "main.js": 'import "ui";',
    "ui.js": "a()",
    "lazy.js": "b()",
  });

  test("an import map leads to static imports, and the rest of it is async", async () => {
    const { entries } = await reportOf(pageWith('{"imports":{"ui":"./ui.js","x1":"/lazy.js"}}'));
    expect(entries).toMatchObject([{ initialFiles: ["main.js", "ui.js"], asyncFiles: ["lazy.js"] }]);
  });

  test.each(["{", "null", '{"imports":{"ui":1}}'])("the import map %s is ignored", async (importMap) => {
    expect((await reportOf(pageWith(importMap))).entries).toMatchObject([
      { initialFiles: ["main.js"], asyncFiles: [] },
    ]);
  });

  test("a Metro bundle on a page is no entry of its own", async () => {
    const { entries } = await reportOf({
      "index.html": '<link rel="stylesheet" href="/app.css"><script src="/app.js"></script>',
      "app.css": "a{}",
      "app.js": "var __BUNDLE_START_TIME__=0;g.__r=f;\n__d(function(){},0,[]);\n__r(0);",
      "lazy.js": "__d(function(){},1,[]);",
    });
    expect(entries).toMatchObject([{ name: "index.html", asyncFiles: ["lazy.js"] }]);
  });
});

describe("Next with webpack", () => {
  test.each(["node_modules/next", "node_modules/.pnpm/next@16.0.0/node_modules/next"])(
    "its own sources belong to the one copy in %s",
    async (root) => {
      const reader = await readerOf(
        chunk(
          "main.js",
          ["webpack://_N_E/./src/client/link.tsx", codeOf(10), 'import "next/link";'],
          ["webpack://_N_E/../../src/client/link.tsx", codeOf(20)],
          [`webpack://_N_E/../../${root}/dist/lib/constants.js`, codeOf(30)],
        ),
      );
      const link = `${root}/src/client/link.tsx`;
      expect(sizesOf(reader.report)).toEqual({
        "src/client/link.tsx": 10,
        [link]: 20,
        [`${root}/dist/lib/constants.js`]: 30,
      });
      expect(codesOf(reader.report)).toEqual([]);
      expect((await buildImportGraph(reader)).modules).toContain(link);
    },
  );

  test.each([
    ["webpack://_N_E/?3b1e", "webpack/generated"],
    ["webpack://_N_E/", "webpack/generated"],
    ["webpack://_N_E/../../src/lib/cart.ts", "src/lib/cart.ts"],
  ])("%s is %s", (name, path) => {
    expect(ModuleNamer.learn([]).pathOf(name)).toBe(path);
  });
});
