import fs from "node:fs";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { BlobWriter, Uint8ArrayReader, ZipWriter } from "@zip.js/zip.js";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { readHermes } from "@/lib/binaries/hermes/bytecode";
import { BytecodeText } from "@/lib/binaries/hermes/bytecode-text";
import { Inspector } from "@/lib/inspect/inspector";
import { nodeHost } from "@/lib/node/host";
import { damaged } from "./support/arbitrary-maps";
import {
  bytesOf,
  codesOf,
  type Contents,
  contentsOf,
  readerOf,
  reasonsOf,
  reportOf,
  sizesOf,
} from "./support/fixtures";
import { buildWithMetro, canRunHermes, compileWithHermes, HERMES_COMPILERS, metroApp } from "./support/metro";
import { BUNDLE, framesOf, withoutInfo } from "./support/native";

describe.runIf(canRunHermes).each(HERMES_COMPILERS)("Hermes from %s", (compiler, version) => {
  let compiled: ReturnType<typeof compileWithHermes>;
  let contents: Contents;
  beforeAll(async () => {
    // One function too large for a small header, and two with the same body.
    const files = {
      "node_modules/tiny/index.js": `module.exports = function tiny(x) {${"globalThis.f(x);".repeat(3000)}};\nexports.a = (x) => x.y;\nexports.b = (x) => x.y;`,
    };
    compiled = compileWithHermes(compiler, `${await buildWithMetro(metroApp(files), { minify: false })}/${BUNDLE}`);
    contents = { [BUNDLE]: compiled.bytecode, [`${BUNDLE}.map`]: compiled.composed };
  });

  test("bytes go to sources, with the composed map or with its two halves", async () => {
    const report = await reportOf(contents);
    const [{ hermes, kind }] = report.files;
    expect([kind, hermes?.version, hermes?.functions, withoutInfo(report)]).toEqual([
      "hermes",
      version,
      compiled.composed.x_hermes_function_offsets[0].length,
      [],
    ]);
    expect(hermes?.distinctBodies).toBeLessThan(hermes?.functions ?? 0);
    expect(hermes?.largestStrings[0]).toEqual({ bytes: 409, start: expect.stringMatching(/^No line: long long/) });
    expect(report.packages.find(({ name }) => name === "tiny")?.bytes).toBeGreaterThan(33_000);
    expect(reasonsOf(report)).toMatchObject({ "Hermes header": 128, "Hermes footer": 20 });
    expect(reasonsOf(report)).not.toHaveProperty("Hermes code of no function");
    expect(sizesOf(await reportOf(await contentsOf(compiled.output)))).toEqual(sizesOf(report));
    expect((await new Inspector(await readerOf(contents), nodeHost).page(BUNDLE, 0)).text).toMatch(
      /^function global: \d+ bytes at address 0$/m,
    );
  });

  test("functions that were inlined everywhere have no body, and hide no other", async () => {
    const inlined = `(function (app) {
      app.kept = function kept(prices) { return prices.map(function (cents) { return withTax(cents); }); };
      var withTax = (cents) => cents * 1.2;
    })(globalThis);`;
    const built = await buildWithMetro(metroApp({ "index.js": inlined }), { minify: false });
    const { bytecode, composed } = compileWithHermes(compiler, `${built}/${BUNDLE}`);
    const text = new BytecodeText(bytecode, readHermes(bytecode));
    const { functions } = text.bytecode;
    expect(functions.some(({ size }) => size === 0)).toBe(version >= 98);
    expect(functions.map(({ virtualOffset }) => text.functionAt(virtualOffset)?.name)).toContain("kept");
    expect(withoutInfo(await reportOf({ [BUNDLE]: bytecode, [`${BUNDLE}.map`]: composed }))).toEqual([]);
  });

  test("addresses and crash JSON resolve", async () => {
    let address = 0;
    eachMapping(
      new TraceMap(compiled.composed),
      ({ source, originalLine, generatedColumn }) =>
        void (source?.endsWith("price.js") && originalLine === 3 && (address = generatedColumn)),
    );
    const starts: number[] = compiled.composed.x_hermes_function_offsets[0];
    const FunctionID = starts.findLastIndex((start) => start <= address);
    const crash = {
      callstack: [
        { SegmentID: 0, FunctionID, ByteCodeOffset: address - starts[FunctionID], SourceURL: "/app/main.jsbundle" },
        { NativeCode: true },
      ],
    };
    for (const stack of [`at price (address at ${BUNDLE}:1:${address})`, JSON.stringify(crash)])
      expect(await framesOf(contents, stack)).toEqual(["price src/price.js:3"]);
  });

  test("a wrong map, a cut-off file, an unknown version and damage each give a finding or a result", async () => {
    const { bytecode } = compiled;
    const future = Buffer.from(bytecode).fill(120, 8, 9);
    expect(
      codesOf(
        await reportOf({
          ...contents,
          [`${BUNDLE}.map`]: fs.readFileSync(`${compiled.output}/${BUNDLE}.packager.map`),
        }),
      ),
    ).toEqual(["map-mismatch"]);
    expect(codesOf(await reportOf({ ...contents, [BUNDLE]: bytecode.subarray(0, 5000) }))).toEqual(["bundle-invalid"]);
    expect((await reportOf({ ...contents, [BUNDLE]: future })).findings).toMatchObject([
      { code: "hermes-version-unknown", message: expect.stringContaining("version 120") },
    ]);
    await fc.assert(
      fc.asyncProperty(
        damaged(bytecode.subarray(0, 700)),
        async (head) => void (await reportOf({ [BUNDLE]: Buffer.concat([head, bytecode.subarray(700)]) })),
      ),
    );
  });

  test.runIf(version === 99).each([
    ["app.apk", `assets/${BUNDLE}`, "res/drawable-mdpi-v4/logo.png", "classes.dex"],
    ["app.aab", `base/assets/${BUNDLE}`, "base/res/drawable-mdpi-v4/logo.png", "base/dex/classes.dex"],
    ["app.ipa", "Payload/App.app/main.jsbundle", "Payload/App.app/assets/logo.png", "Payload/App.app/App"],
  ])("%s gives its bundle and assets, with the map beside it", async (name, bundle, asset, native) => {
    const writer = new ZipWriter(new BlobWriter(), { useWebWorkers: false });
    for (const [path, bytes] of [
      [bundle, compiled.bytecode],
      [asset, "png"],
      [native, "native"],
    ] as const)
      await writer.add(path, new Uint8ArrayReader(new Uint8Array(bytesOf(bytes))));
    const reader = await readerOf({
      [name]: new Uint8Array(await (await writer.close()).arrayBuffer()),
      [`${BUNDLE}.map`]: compiled.composed,
    });
    expect(reader.report.files.map(({ path }) => path)).toEqual([`${name}/${bundle}`, `${name}/${asset}`]);
    expect(sizesOf(reader.report)).toEqual(sizesOf(await reportOf(contents)));
    expect((await reader.open(`${name}/${bundle}`)).generated.bytes).toHaveLength(compiled.bytecode.length);
  });
});
