import { expect, test } from "vitest";
import { packageAt } from "../report/package-path";
import { ModuleNamer } from "./module-names";

const pathsOf = (...names: string[]) => {
  const namer = ModuleNamer.learn([{ from: "app.js.map", names }]);
  return names.map((name) => namer.nameOf(name, "app.js.map").path);
};

test.each([
  "../../src/store.js",
  "..\\src\\store.js",
  "webpack://shop/./src/store.js",
  "webpack://@acme/shop/./src/store.js",
  "webpack:///src/store.js?a1b2",
  "webpack://_N_E/(app-pages-browser)/./src/store.js",
  "webpack://shop/./node_modules/babel-loader/lib/index.js??ref--5!./src/store.js",
  "turbopack:///[project]/src/store.js",
  "http://localhost:5173/src/store.js?t=1",
  "/home/ci/shop/src/store.js",
  "file:///C:/My%20Work/shop/src/store.js",
])("%s is src/store.js", (name) => {
  expect(pathsOf(name)).toEqual(["src/store.js"]);
});

test("absolute paths lose the folder of the outermost node_modules, not that of a global tool", () => {
  expect(
    pathsOf(
      "c:\\w\\shop\\lib\\a.js",
      "C:\\w\\shop\\node_modules\\x\\node_modules\\y\\i.js",
      "C:\\w\\ui\\b.js",
      "C:\\tools\\node_modules\\z\\i.js",
    ),
  ).toEqual(["lib/a.js", "node_modules/x/node_modules/y/i.js", "ui/b.js", "tools/node_modules/z/i.js"]);
});

test("code in place of a name is short, and in no package", () => {
  const name = `webpack://app/data:text/javascript,import "/x/node_modules/q/i.js";${"a();".repeat(900)}`;
  expect(ModuleNamer.learn([]).nameOf(name, "a.map")).toEqual({
    path: expect.stringMatching(/^data:.{75}$/),
    package: null,
    isRuntime: false,
  });
});

test.each([
  ["node_modules/a/node_modules/@s/b/i.js", "@s/b", null],
  ["node_modules/.pnpm/@s+b@1.2.3_react@19.0.0/node_modules/@s/b/i.js", "@s/b", "1.2.3"],
  ["node_modules/.pnpm/b@2.0.0-rc.1_patch_hash=ab/node_modules/b/i.js", "b", "2.0.0-rc.1"],
  ["node_modules/.pnpm/a@1.0.0/node_modules/b/i.js", "b", null],
  ["node_modules/.bun/@s+b@1.2.3+0a1b2c/node_modules/@s/b/i.js", "@s/b", "1.2.3"],
  [".bun/install/cache/b@1.2.3@@@1/i.js", "b", "1.2.3"],
  [".yarn/cache/@s-b-npm-1.2.3-6382451519-eb835a2e51.zip/node_modules/@s/b/i.js", "@s/b", "1.2.3"],
  [
    ".yarn/__virtual__/b-virtual-1a2b3c4d5e/0/cache/b-npm-1.0.0-beta.2-6382451519-10c0.zip/node_modules/b/i.js",
    "b",
    "1.0.0-beta.2",
  ],
  [".yarn/unplugged/b-npm-1.2.3-6382451519/node_modules/b/i.js", "b", "1.2.3"],
  ["node_modules/.store/@s-b-c-npm-1.2.3-6382451519/package/i.js", "@s/b-c", "1.2.3"],
  ["node_modules/.store/b@1.2.3-Zq3_x-0123456789abcdef/node_modules/b/i.js", "b", "1.2.3"],
])("%s is in %s %s", (path, name, version) => {
  expect(packageAt(path)).toMatchObject({ name, version });
});

test.each(["src/my_node_modules/a/i.js", "node_modules/.cache/entry.js"])("%s is in no package", (path) => {
  expect(packageAt(path)).toBeNull();
});
