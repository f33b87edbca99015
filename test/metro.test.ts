import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { diff } from "@/lib/diff/diff";
import { buildImportGraph } from "@/lib/graph/build-graph";
import { ImportExplainer } from "@/lib/graph/why";
import { contentsOf, modulesOf, readerOf, reportOf } from "./support/fixtures";
import { buildWithMetro, metroApp } from "./support/metro";
import { build, BUNDLE, own, withoutInfo } from "./support/native";

const idsBy = (idOf: (path: string) => number | string) => ({
  createModuleIdFactory: () => (path: string) => idOf(own(path)),
});
const hashed = (path: string) => parseInt(createHash("sha1").update(path).digest("hex").slice(0, 12), 16);

describe("Metro", () => {
  test.each([
    ["minified", {}],
    ["unminified", { minify: false }],
    ["with hashed ids", { serializer: idsBy(hashed) }],
    ["with string ids", { serializer: idsBy(String) }],
  ])("%s: each module has all of its statement, and the graph is the bundle's", async (_, options) => {
    const contents = await build(options);
    const reader = await readerOf(contents);
    const statements = String(contents[BUNDLE])
      .split(/^(?=__d\(|__r\()/m)
      .filter((text) => text.startsWith("__d("))
      .map((text) => Buffer.byteLength(text.trimEnd()));
    const modules = modulesOf(reader.report).filter(({ moduleId }) => moduleId !== undefined);
    expect(modules.map(({ bytes }) => bytes).sort()).toEqual(statements.sort());
    expect(modules.find(({ path }) => path.endsWith("src/menu.json"))).toMatchObject({ mappedBytes: 0 });
    expect(withoutInfo(reader.report)).toEqual([]);
    const why = new ImportExplainer(reader.report, await buildImportGraph(reader)).why("tiny");
    expect([why.origin, why.chains[0].map(own)]).toEqual([
      "bundle",
      ["index.js", "src/cart.js", "node_modules/tiny/index.js"],
    ]);
  });

  test("ids that shift make no noise in a diff", async () => {
    const root = metroApp();
    const from = async (first: number) => {
      const ids: string[] = [];
      return reportOf(
        await contentsOf(
          await buildWithMetro(root, {
            serializer: idsBy((path) => first + (ids.includes(path) ? ids.indexOf(path) : ids.push(path) - 1)),
          }),
        ),
      );
    };
    const result = diff(await from(0), await from(1000));
    expect(
      result.modules.filter(({ status, head }) => status !== "unchanged" && !head?.startsWith("require-")),
    ).toEqual([]);
    expect(result.unattributed.find(({ reason }) => reason === "shifted module ids")?.bytes.delta).toBeGreaterThan(20);
  });

  test("split bundles: sound, with a missing id, with a colliding one, and with two runtimes", async () => {
    const split = async (business: object) => {
      const root = metroApp();
      await buildWithMetro(root, { name: "common.bundle", serializer: idsBy(hashed) });
      const serializer = {
        ...idsBy(hashed),
        processModuleFilter: ({ path }: { path: string }) => path.endsWith("promo.js"),
        ...business,
      };
      return reportOf(
        await contentsOf(await buildWithMetro(root, { entry: "promo.js", name: "promo.bundle", serializer })),
      );
    };
    const sound = await split({});
    expect([withoutInfo(sound), sound.files[1].takes, sound.files[1].load]).toEqual([
      [],
      [{ file: "common.bundle", modules: 1 }],
      "async",
    ]);
    expect(withoutInfo(await split(idsBy((path) => hashed(`${path}!`))))).toEqual(["missing-module"]);
    expect(withoutInfo(await split(idsBy((path) => hashed(path === "promo.js" ? "src/cart.js" : path))))).toEqual([
      "module-id-collision",
    ]);
    expect(
      withoutInfo(await split({ processModuleFilter: ({ path }: { path: string }) => !path.endsWith("price.js") })),
    ).toEqual(["duplicate-runtime"]);
  });

  test("the scales of an image are one asset", async () => {
    const { files } = await reportOf({
      "a.bundle": "a();",
      "res/drawable-mdpi/logo.png": "1",
      "res/drawable-xhdpi/logo.png": "22",
      "assets/cup.png": "1",
      "assets/cup@2x.png": "22",
      "assets/alone.png": "1",
    });
    expect(files.flatMap(({ asset }) => asset ?? []).sort()).toEqual([
      "assets/cup.png",
      "assets/cup.png",
      "res/drawable/logo.png",
      "res/drawable/logo.png",
    ]);
  });
});
