// Platforms, assets and maps, in the folders that Expo, React Native's command and Gradle leave.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { BlobWriter, Uint8ArrayReader, ZipWriter } from "@zip.js/zip.js";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { checkPolicy } from "@/lib/diff/check-policy";
import { diff } from "@/lib/diff/diff";
import { readAndroidResources } from "@/lib/formats/android-resources";
import { buildTree } from "@/lib/report/tree";
import type { Report } from "@/lib/report/types";
import { reportOfStack } from "@/lib/symbolicate/target-of-stack";
import { type Resource, resourceTableOf } from "./support/android-resources";
import { damaged } from "./support/arbitrary-maps";
import { bytesOf, type Contents, reasonsOf, reportOf } from "./support/fixtures";
import { buildWithMetro, canRunHermes, compileWithHermes, metroApp, moveToApp } from "./support/metro";
import { build, BUNDLE, withoutInfo } from "./support/native";
import { whyOf } from "./support/native-why";

const md5 = (text: string) => createHash("md5").update(text).digest("hex");
const noise = (seed: string, count: number) => Array.from({ length: count }, (_, at) => md5(seed + at)).join("");
const picture = (seed: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><!--${noise(seed, 20)}--></svg>`;

const ASSETS = {
  "node_modules/icons/glyphs.ttf": noise("font", 3000),
  "img/logo.svg": picture("1x"),
  "img/logo@2x.svg": picture("2x"),
  "img/back.svg": picture("other"),
  "img/back.android.svg": picture("android"),
  "img/back.ios.svg": picture("ios"),
  "img/twin.ttf": "equal",
  "img/double.ttf": "equal",
};
const pictures = ["logo.svg", "back.svg", "twin.ttf", "double.ttf"].map((name) => `require("./img/${name}")`);
const APP = {
  ...ASSETS,
  "node_modules/icons/index.js": 'exports.font = require("./glyphs.ttf"); exports.name = (code) => code.toString(16);',
  "node_modules/registry/index.js": "exports.registerAsset = (asset) => globalThis.assets.push(asset);",
  // What Expo adds to each asset's record.
  "hash-files.js": `module.exports = (asset) => ({ ...asset, fileHashes: asset.files.map((file) => require("crypto").createHash("md5").update(require("fs").readFileSync(file)).digest("hex")) });`,
  "index.js": `globalThis.app = [require("icons"), ${pictures}];`,
};

async function bundleFor(platform: string, files: Record<string, string> = {}) {
  const root = metroApp({ ...APP, ...files });
  const transformer = { assetRegistryPath: "registry", assetPlugins: [`${root}/hash-files.js`] };
  const script = `${await buildWithMetro(root, { platform, transformer, minify: platform === "ios" })}/${BUNDLE}`;
  moveToApp(root, `${script}.map`);
  const { output, bytecode, composed } = compileWithHermes("hermes-compiler", script);
  const [packager, compiler] = ["packager", "compiler"].map((step) =>
    fs.readFileSync(`${output}/${BUNDLE}.${step}.map`),
  );
  return { script: fs.readFileSync(script), bytecode, composed, packager, compiler };
}
type Bundle = Awaited<ReturnType<typeof bundleFor>>;

function exportOf(bundles: Record<string, Bundle>, isBytecode = true): Contents {
  const contents: Contents = {};
  const fileMetadata: Record<string, object> = {};
  for (const [platform, { script, bytecode, composed, packager }] of Object.entries(bundles)) {
    const bundle = `_expo/static/js/${platform}/index-${md5(platform)}.${isBytecode ? "hbc" : "js"}`;
    const used = Object.values(ASSETS).filter((content) => script.includes(md5(content)));
    contents[bundle] = isBytecode ? bytecode : script;
    contents[`${bundle}.map`] = isBytecode ? composed : packager;
    for (const content of used) contents[`assets/${md5(content)}`] = content;
    fileMetadata[platform] = { bundle, assets: used.map((content) => ({ path: `assets/${md5(content)}` })) };
  }
  return { ...contents, "metadata.json": { version: 0, bundler: "metro", fileMetadata } };
}

const pathsOf = (report: Report) => report.files.map(({ path }) => path).sort();
const targetsOf = (report: Report) => report.targets.map(({ name }) => name);
const assetsOf = (report: Report) =>
  report.files.flatMap(({ asset, scale }) => (asset ? `${asset}${scale ? ` ${scale}x` : ""}` : [])).sort();

describe.runIf(canRunHermes)("React Native", () => {
  let android: Bundle, ios: Bundle, withoutIcons: Bundle;
  beforeAll(async () => {
    android = await bundleFor("android");
    ios = await bundleFor("ios");
    withoutIcons = await bundleFor("android", { "index.js": `globalThis.app = [${pictures}];` });
  }, 120_000);

  test.each([true, false])(
    "each platform of an export is a target with its own assets (bytecode: %s)",
    async (isBytecode) => {
      const contents = { ...exportOf({ android, ios }, isBytecode), "robots.txt": "of the public folder" };
      for (const target of ["android", "ios"] as const) {
        const report = await reportOf(contents, { target });
        expect(targetsOf(report)).toEqual(["android", "ios"]);
        expect(report.findings.map(({ code }) => code).filter((code) => code !== "unminified-output")).toEqual([]);
        expect(assetsOf(report)).toEqual([
          "img/back.svg",
          "img/logo.svg 1x",
          "img/logo.svg 2x",
          "img/twin.ttf",
          "node_modules/icons/glyphs.ttf",
        ]);
        expect(report.files).toHaveLength(6);
        expect(pathsOf(report)).toContain(`assets/${md5(ASSETS[`img/back.${target}.svg`])}`);
      }
    },
  );

  test("a font counts for its package in sizes, the tree, why, diffs and budgets", async () => {
    const [before, after] = [exportOf({ android: withoutIcons }), exportOf({ android })];
    const [base, head] = [await reportOf(before), await reportOf(after)];
    const saved = head.totals.bytes - base.totals.bytes;
    expect(head.packages[0]).toMatchObject({ name: "icons" });
    expect(buildTree(head, head.files, "package").byId.get("icons")?.bytes).toBe(head.packages[0].bytes);
    expect((await whyOf(after, "icons")).retained.bytes / saved).toBeCloseTo(1, 2);

    const result = diff(base, head);
    expect(result.verdict).toMatch(/^Total size \+.* in 1 font\. icons \(\+.*\) is new/);
    expect(result.files.filter(({ status }) => status === "added")).toMatchObject([
      { asset: "node_modules/icons/glyphs.ttf" },
    ]);
    const policy = { budgets: [{ type: "package" as const, match: "icons", max: "20 kB" }] };
    expect(checkPolicy(policy, { report: head, diff: result, explainer: null }).breaches).toHaveLength(1);
  });

  test("equal files are exported once, and stay as long as one of their modules does", async () => {
    const contents = exportOf({ android });
    const file = (await reportOf(contents)).files.find(({ path }) => path.endsWith(md5("equal")));
    expect(file?.modules.map(({ path }) => path)).toEqual(["img/twin.ttf", "img/double.ttf"]);
    const larger = { ...contents, [`assets/${md5("equal")}`]: noise("equal", 1000) };
    expect((await whyOf(larger, "img/twin.ttf")).retained.bytes).toBeLessThan(500);
  });

  test("assetmap.json names the assets of bytecode that cannot be read, and does not ship", async () => {
    const hash = md5(ASSETS["node_modules/icons/glyphs.ttf"]);
    const record = {
      httpServerLocation: "/assets/node_modules/icons",
      name: "glyphs",
      type: "ttf",
      scales: [1],
      fileHashes: [hash],
    };
    const future = { ...android, bytecode: Buffer.from(android.bytecode).fill(120, 8, 9) };
    const report = await reportOf({ ...exportOf({ android: future }), "assetmap.json": { [hash]: record } });
    expect([assetsOf(report), report.packages[0].name]).toEqual([["node_modules/icons/glyphs.ttf"], "icons"]);
    expect(pathsOf(report)).not.toContain("assetmap.json");
  });

  test("the web's part of an export is the browser's, with its own copies of the assets", async () => {
    const font = `assets/node_modules/icons/glyphs.${md5("web")}.ttf`;
    const script = "_expo/static/js/web/index.js";
    const web = {
      [script]: ios.script,
      [`${script}.map`]: ios.packager,
      "index.html": `<script src="/${script}"></script>`,
      [font]: "font",
    };
    const contents = { ...exportOf({ android }), ...web };
    const report = await reportOf(contents);
    expect([report.target, pathsOf(report)]).toEqual(["browser", [script, font, "index.html"]]);
    expect(report.packages.find(({ name }) => name === "icons")?.files).toContain(font);
    expect((await reportOf(contents, { target: "android" })).files).toHaveLength(6);
  });

  test("two platforms in one folder are told apart, and copied assets get their sources", async () => {
    const contents = {
      [BUNDLE]: android.bytecode,
      [`${BUNDLE}.map`]: android.composed,
      "drawable-xhdpi/img_logo.svg": "2x",
      "raw/node_modules_icons_glyphs.ttf": "font",
      "main.jsbundle": ios.script,
      "main.jsbundle.map": ios.packager,
      "assets/img/logo.svg": "1x",
      "assets/img/logo@2x.svg": "2x",
    };
    const reports = [await reportOf(contents), await reportOf(contents, { target: "ios" })];
    expect(reports.map(assetsOf)).toEqual([
      ["img/logo.svg 2x", "node_modules/icons/glyphs.ttf"],
      ["img/logo.svg 1x", "img/logo.svg 2x"],
    ]);
    expect(reports.map(withoutInfo)).toEqual([[], []]);
  });

  test.each([
    ["app.bundle", "native"],
    ["ios/app", "ios"],
    ["app.tvos.bundle", "tvos"],
  ])("the target of %s is %s", async (path, target) => {
    expect((await reportOf({ [path]: android.bytecode })).target).toBe(target);
  });

  test.each([
    [BUNDLE, `${BUNDLE}.hbc`, `${BUNDLE}.map`, `${BUNDLE}.packager.map`, `${BUNDLE}.compiler.map`],
    [BUNDLE, `${BUNDLE}.hbc`, `${BUNDLE}.composed.map`, `${BUNDLE}.map`, `${BUNDLE}.hbc.map`],
    ["android/metro.js", "android/app.hbc", "android/final.map", "android/metro.js.map", "android/app.hbc.map"],
  ])("%s and %s each get their own of three maps", async (script, bytecode, composed, packager, compiler) => {
    const contents = {
      [script]: android.script,
      [bytecode]: android.bytecode,
      [composed]: android.composed,
      [packager]: android.packager,
      [compiler]: android.compiler,
    };
    const reports = [await reportOf(contents), await reportOf(contents, { target: "android-js" })];
    expect(reports.map(({ files }) => files.map(({ path, map }) => [path, map?.path, map?.status]))).toEqual([
      [[bytecode, composed, "used"]],
      [[script, packager, "used"]],
    ]);
  });

  test("a stack finds the bytecode, though the script beside it has the name that it prints", async () => {
    const contents = {
      [BUNDLE]: android.script,
      [`${BUNDLE}.hbc`]: android.bytecode,
      [`${BUNDLE}.map`]: android.composed,
      [`${BUNDLE}.packager.map`]: android.packager,
    };
    const load = (target?: string) => reportOf(contents, { target });
    const report = await reportOfStack(`at name (address at ${BUNDLE}:1:100)`, await load(), load);
    expect(report.target).toBe("android");
  });

  test("Gradle's build folder gives each variant's bundle, assets and map, and nothing else", async () => {
    const variant = (task: string, name: string, bundle: Bundle): Contents => ({
      [`generated/assets/createBundle${task}JsAndAssets/${BUNDLE}`]: bundle.bytecode,
      [`generated/res/createBundle${task}JsAndAssets/drawable-mdpi/img_logo.svg`]: "1x",
      [`generated/sourcemaps/react/${name}/${BUNDLE}.map`]: bundle.composed,
      [`intermediates/sourcemaps/react/${name}/${BUNDLE}.packager.map`]: bundle.packager,
      [`intermediates/sourcemaps/react/${name}/${BUNDLE}.compiler.map`]: bundle.compiler,
      [`intermediates/assets/${name}/merge${task}Assets/${BUNDLE}`]: bundle.bytecode,
      [`intermediates/dex/${name}/classes.dex`]: "dex",
    });
    const release = variant("Release", "release", android);
    const report = await reportOf(release);
    expect([report.target, report.files.length, withoutInfo(report)]).toEqual(["android", 2, []]);
    expect(report.files[0].map?.path).toBe(`generated/sourcemaps/react/release/${BUNDLE}.map`);

    const both = { ...release, ...variant("FreeRelease", "freeRelease", withoutIcons) };
    const free = await reportOf(both, { target: "android-freerelease" });
    expect(targetsOf(free)).toEqual(["android-freerelease", "android-release"]);
    expect([free.files[0].bytes, withoutInfo(free)]).toEqual([withoutIcons.bytecode.length, []]);
  });

  const RESOURCES: Resource[] = [
    ["res/QA.svg", "drawable", "img_logo", 320],
    ["res/x7.ttf", "raw", "node_modules_icons_glyphs", 0],
    ["res/-B.png", "drawable", "abc_ic_menu", 320],
    ["res/9w.xml", "layout", "main", 0],
  ];

  test.each(["plain", "sparse", "compact"] as const)(
    "a release APK's renamed resources are found in a %s table",
    async (encoding) => {
      const writer = new ZipWriter(new BlobWriter(), { useWebWorkers: false });
      const inside: Contents = {
        [`assets/${BUNDLE}`]: android.bytecode,
        "resources.arsc": resourceTableOf(RESOURCES, encoding),
        ...Object.fromEntries(RESOURCES.map(([path]) => [path, path])),
      };
      for (const [path, content] of Object.entries(inside))
        await writer.add(path, new Uint8ArrayReader(new Uint8Array(bytesOf(content))));
      const apk = new Uint8Array(await (await writer.close()).arrayBuffer());
      const report = await reportOf({ "app.apk": apk, [`${BUNDLE}.map`]: android.composed });
      expect(assetsOf(report)).toEqual(["img/logo.svg 2x", "node_modules/icons/glyphs.ttf"]);
      expect(pathsOf(report)).toContain("app.apk/res/drawable-xhdpi-v4/img_logo.svg");
      expect((await reportOf(inside)).totals.bytes).toBe(report.totals.bytes);
    },
  );

  test("a damaged table of resources gives what it can", () => {
    fc.assert(
      fc.property(
        damaged(resourceTableOf(RESOURCES)),
        (bytes) => readAndroidResources(bytes).size <= 2 * RESOURCES.length,
      ),
      { seed: 12 },
    );
  });
});

test("a map that is inlined in a RAM bundle's startup code is no asset", async () => {
  const ram = bytesOf((await build({ ram: "indexed" }))[BUNDLE]);
  const view = new DataView(ram.buffer, ram.byteOffset, ram.length);
  const [count, startup] = [view.getUint32(4, true), view.getUint32(8, true)];
  const comment = Buffer.from(`\n//# sourceMappingURL=data:application/json;base64,${btoa(noise("map", 200))}`);
  const at = 12 + 8 * count + startup - 1;
  const edited = Buffer.concat([ram.subarray(0, at), comment, ram.subarray(at)]);
  edited.writeUInt32LE(startup + comment.length, 8);
  for (let id = 0; id < count; id++)
    edited.writeUInt32LE(view.getUint32(12 + 8 * id, true) + comment.length, 12 + 8 * id);
  const report = await reportOf({ [BUNDLE]: edited });
  expect(withoutInfo(report)).toEqual(["map-missing"]);
  expect(reasonsOf(report)["map comment"]).toBe(comment.length - 1);
});
