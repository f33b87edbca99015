import { describe, expect, test } from "vitest";
import { chunk, codeOf, codesOf, modulesOf, readerOf, reportOf, sizesOf } from "@/test/support/fixtures";

const buildOf = (...names: string[]) =>
  chunk("assets/app.js", ...names.map((name): [string, string] => [name, codeOf(100)]));
const pathsOf = async (...names: string[]) => modulesOf(await reportOf(buildOf(...names))).map(({ path }) => path);

test.each([
  ["../src/my%20file%20%C3%A9.js", "src/my file é.js"],
  ["../src/%5Bid%5D.js", "src/[id].js"],
  ["../src/100%.js", "src/100%.js"],
  ["webpack://_N_E/./app/%5Fprivate/page.js", "app/%5Fprivate/page.js"],
  ["turbopack:///%5Bproject%5D/src/a.js", "src/a.js"],
  ["webpack://web/javascript/packages/ui/index.js", "packages/ui/index.js"],
  ["webpack://web/./javascript/application.js", "javascript/application.js"],
  ["webpack:///css ./node_modules./src/a.css", "src/a.css"],
  ["webpack:///css ./node_modules/css-loader/dist/cjs.js??ref--5./src/a.css", "src/a.css"],
  ["webpack://web/./src/Acme Inc./a.js", "src/Acme Inc./a.js"],
  ["../../../../../core-js/internals/fails.js", "node_modules/core-js/internals/fails.js"],
  [
    "../../../../../../../systemjs@6.15.1/node_modules/systemjs/dist/s.min.js",
    "node_modules/.pnpm/systemjs@6.15.1/node_modules/systemjs/dist/s.min.js",
  ],
  ["../../vendor/core-js/internals/fails.js", "vendor/core-js/internals/fails.js"],
  ["../virtual:pwa-register", "virtual:pwa-register"],
])("%s is %s", async (name, path) => {
  expect(await pathsOf(name)).toEqual([path]);
});

describe.each(["/home/dev/shop", "/home/ci/.builds/42", "C:/Users/Jo Doe/shop"])("from a checkout in %s", (root) => {
  test.each<[string[], string[]]>([
    [[`../../virtual:nuxt:${encodeURIComponent(`${root}/.nuxt/routes.mjs`)}`], [".nuxt/routes.mjs"]],
    [
      [`../virtual:nuxt:${root}/node_modules/.cache/nuxt/.nuxt/paths.mjs`],
      ["node_modules/.cache/nuxt/.nuxt/paths.mjs"],
    ],
    [[`sass-plugin:${root}/src/styles/a.scss`], ["src/styles/a.scss"]],
    [
      [`webpack://app/data:text/javascript,import "${root}/node_modules/q/i.js"`],
      ['data:text/javascript,import "node_modules/q/i.js"'],
    ],
  ])("%j are %j", async (names, paths) => {
    expect(await pathsOf(...names)).toEqual(paths);
  });
});

test.each([
  ["webpack://shop/webpack/runtime/load%20script", "webpack/runtime/load script"],
  ["webpack://webpack/runtime/load_script", "webpack/runtime/load_script"],
  ["webpack://webpack/bootstrap", "webpack/bootstrap"],
  ['webpack://external var "React"', 'external var "React"'],
  ["turbopack:///[turbopack]/shared/runtime-utils.ts", "[turbopack]/shared/runtime-utils.ts"],
  ["../../\0vite/preload-helper.js", "vite/preload-helper.js"],
  ["../../../tmp/39562936b978a35cfc33c79fc6126751/sw.js", "workbox:sw.js"],
  ["webpack://a/./node_modules/.federation/entry.db6367d9.js", "node_modules/.federation/entry.js"],
  ["inlined-2e68", "repack/inlined"],
  ["__prelude__", "__prelude__"],
])("%s is the runtime's %s", async (name, path) => {
  expect(modulesOf(await reportOf(buildOf(name, "../webpack/settings.js")))).toEqual([
    expect.objectContaining({ path, package: null, isRuntime: true }),
    expect.not.objectContaining({ isRuntime: true }),
  ]);
});

test("a folder whose name starts as webpack's descriptions do is the project's", async () => {
  const report = await reportOf(buildOf("webpack://a/./remote control/keys.ts", "webpack://a/remote shop/Cart"));
  expect(Object.fromEntries(modulesOf(report).map(({ path, isRuntime = false }) => [path, isRuntime]))).toEqual({
    "remote control/keys.ts": false,
    "remote shop/Cart": true,
  });
});

test.each([
  ["webpack://web/../node_modules/kit/table.js", "webpack://web/javascript/node_modules/kit/index.mjs"],
  ["webpack:///./node_modules/kit/index.js", "webpack:///css ../node_modules../node_modules/kit/style.css"],
])("%s and %s are one copy", async (...names) => {
  const report = await reportOf(buildOf(...names));
  expect(report.packages).toMatchObject([{ name: "kit", copies: [{ root: "node_modules/kit", bytes: 200 }] }]);
  expect(codesOf(report)).toEqual([]);
});

test.each([
  ["DatePicker", "DatePicker"],
  ["@acme/picker", "@acme/picker"],
  ["", "(library)"],
])("a library's namespace '%s' keeps its files apart, in every map", async (namespace, folder) => {
  const reader = await readerOf({
    ...buildOf("../src/index.js", `webpack://${namespace}/src/index.js`),
    ...chunk("assets/lazy.js", [`webpack://${namespace}/src/utils.js`, codeOf(70)]),
  });
  expect(sizesOf(reader.report)).toEqual({
    "src/index.js": 100,
    [`${folder}/src/index.js`]: 100,
    [`${folder}/src/utils.js`]: 70,
  });
  expect(reader.namer.pathOf(`webpack://${namespace}/src/utils.js`)).toBe(`${folder}/src/utils.js`);
});

test("the project's namespace is no library's for standing beside plain names", async () => {
  expect(await pathsOf("../src/a.js", "webpack://shop/webpack/runtime/global")).toContain("webpack/runtime/global");
  expect(await pathsOf("assets/app.js", "webpack://shop/./src/a.js")).toContain("src/a.js");
});

test("a stack or the inspector gets the path that the report has for one of Next's sources", async () => {
  const next = "node_modules/.pnpm/next@15.0.0/node_modules/next";
  const link = "webpack://_N_E/../../src/client/link.tsx";
  const { report, namer } = await readerOf(buildOf(link, `webpack://_N_E/./${next}/dist/lib/constants.js`));
  expect(namer.pathOf(link)).toBe(`${next}/src/client/link.tsx`);
  expect(sizesOf(report)).toHaveProperty([namer.pathOf(link)], 100);
});
