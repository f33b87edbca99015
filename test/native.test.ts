import { createHash, generateKeyPairSync, sign } from "node:crypto";
import fs from "node:fs";
import vm from "node:vm";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { BlobWriter, Uint8ArrayReader, ZipWriter } from "@zip.js/zip.js";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { buildImportGraph } from "@/lib/analysis/imports/build-graph";
import { ImportExplainer } from "@/lib/analysis/imports/why";
import { diff } from "@/lib/diff/diff";
import { Inspector } from "@/lib/inspect/inspector";
import { nodeHost } from "@/lib/node/host";
import { symbolicate } from "@/lib/symbolicate/symbolicate";
import { damaged } from "./support/arbitrary-maps";
import {
  bytesOf,
  chunk,
  codeOf,
  codesOf,
  type Contents,
  contentsOf,
  filesOf,
  modulesOf,
  readerOf,
  reasonsOf,
  reportOf,
  sizesOf,
} from "./support/fixtures";
import { buildWithMetro, canRunHermes, compileWithHermes, HERMES_COMPILERS, metroApp } from "./support/metro";
import { cli, cliJson, startServer } from "./support/server";

const BUNDLE = "index.android.bundle";
const own = (path: string) => path.replace(/^.*metro-\w+\//, "");
const build = async (options?: Parameters<typeof buildWithMetro>[1], files?: Record<string, string>) =>
  contentsOf(await buildWithMetro(metroApp(files), options));
const framesOf = async (contents: Contents, stack: string) =>
  (await symbolicate(await readerOf(contents), stack)).frames
    .filter(({ source }) => source)
    .map((frame) => `${frame.functionName} ${own(frame.source ?? "")}:${frame.line}`);
const withoutInfo = (report: Awaited<ReturnType<typeof reportOf>>) =>
  codesOf({ findings: report.findings.filter(({ code }) => !/^(unminified|duplicate-module)/.test(code)) });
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

describe("RAM bundles", () => {
  test.each(["indexed", "file"] as const)(
    "%s: a real crash resolves, and a log of real loads gives the startup modules",
    async (ram) => {
      const root = metroApp();
      const pieces = await contentsOf(await buildWithMetro(root, { ram: "file" }));
      const log: string[] = [];
      const context = vm.createContext({
        nativeRequire(id: number) {
          log.push(`12-18 20:13:01.110  4242 I ReactNativeJS: Loading RAM bundle module with ID: (${id})`);
          vm.runInContext(String(pieces[`js-modules/${id}.js`]), context, { filename: `${id}.js` });
        },
      });
      vm.runInContext(String(pieces[BUNDLE]), context);
      const stack = vm.runInContext("try { total([null]) } catch (error) { error.stack }", context);

      if (ram === "indexed") fs.rmSync(`${root}/out`, { recursive: true });
      const folder = await buildWithMetro(root, { ram });
      const contents = await contentsOf(folder);
      const report = await reportOf(contents);
      expect(withoutInfo(report)).toEqual([]);
      expect(
        report.files.some(({ ram: details, load }) =>
          ram === "indexed" ? details?.lazyModules === 5 : load === "async",
        ),
      ).toBe(true);
      expect(await framesOf(contents, stack)).toEqual(["price src/price.js:2", "total src/cart.js:3"]);
      fs.writeFileSync(`${root}/device.log`, log.join("\r\n"));
      expect((await cliJson(["startup-modules", folder, `${root}/device.log`])).map(own)).toEqual([
        "index.js",
        "src/cart.js",
        "src/price.js",
        "src/menu.json",
      ]);
      expect((await cli(["startup-modules", folder, `${root}/device.log`])).stdout).toMatch(/^module\.exports = \[/);
      if (ram === "indexed")
        await fc.assert(
          fc.asyncProperty(
            damaged(bytesOf(contents[BUNDLE]).subarray(0, 300)),
            async (head) => void (await reportOf({ ...contents, [BUNDLE]: head })),
          ),
        );
    },
  );
});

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

  test("bodies go to sources and the rest to tables, with the composed map or with its two halves", async () => {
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
    expect(reasonsOf(report)["Hermes jump tables"] ?? 0).toBeLessThan(100);
    expect(sizesOf(await reportOf(await contentsOf(compiled.output)))).toEqual(sizesOf(report));
    expect((await new Inspector(await readerOf(contents), nodeHost).page(BUNDLE, 0)).text).toMatch(
      /^function global: \d+ bytes at address 0$/m,
    );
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

describe("Re.Pack", () => {
  const newKeys = () => generateKeyPairSync("rsa", { modulusLength: 2048 });
  const [ours, theirs] = [newKeys(), newKeys()];
  const pemOf = ({ publicKey }: typeof ours, type: "spki" | "pkcs1" = "spki") =>
    String(publicKey.export({ type, format: "pem" }));
  const signed = (code: Contents[string]) => {
    const head = [{ alg: "RS256" }, { hash: createHash("sha256").update(bytesOf(code)).digest("hex") }]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return Buffer.concat([
      bytesOf(code),
      Buffer.from(
        `/* RCSSB */${head}.${sign("sha256", Buffer.from(head), ours.privateKey).toString("base64url")}`.padEnd(
          1280,
          "\0",
        ),
      ),
    ]);
  };
  const GENERATED = "build/generated/android/";
  const piece = (id: string) =>
    chunk(`${GENERATED}${id}.chunk.bundle`, [null, `(self.chunks=[]).push([["${id}"],`], [`src/${id}.js`, codeOf(50)]);
  const generated = {
    ...chunk(`${GENERATED}index.bundle`, ["index.js", codeOf(40)]),
    ...piece("pay"),
    ...piece("terms"),
    ...piece("home"),
  };
  generated[`${GENERATED}pay.chunk.bundle`] = signed(generated[`${GENERATED}pay.chunk.bundle`]);
  const copy = (name: string, to: string) => ({ [to]: generated[GENERATED + name] });
  const project = {
    ...generated,
    ...copy("index.bundle", `android/app/build/generated/assets/${BUNDLE}`),
    ...copy("home.chunk.bundle", "android/app/build/generated/assets/home.chunk.bundle"),
    ...copy("pay.chunk.bundle", "build/outputs/android/remotes/pay.chunk.bundle"),
    ...copy("terms.chunk.bundle", "build/outputs/android/remotes/terms.chunk.bundle"),
  };
  const signatureOf = async (contents: Contents, publicKey?: string) =>
    (await reportOf(contents, { publicKey })).files[0].signature;

  test("each chunk is there once, with its delivery, script id and signature", async () => {
    const report = await reportOf(project);
    expect(
      report.files.map(({ scriptId, delivery, load, signature }) => [scriptId, delivery, load, signature]),
    ).toEqual([
      ["pay", "remote", "async", "unverified"],
      ["terms", "remote", "async", undefined],
      ["home", "local", "async", undefined],
      [undefined, "local", "initial", undefined],
    ]);
    expect([reasonsOf(report).signature, sizesOf(report)["src/pay.js"], codesOf(report)]).toEqual([
      1280,
      50,
      ["signature-missing"],
    ]);
  });

  test("a signature holds only with its key and its content", async () => {
    const changed = {
      "pay.chunk.bundle": Buffer.from(bytesOf(generated[`${GENERATED}pay.chunk.bundle`])).fill(50, 40, 41),
    };
    expect([
      await signatureOf(project, pemOf(ours)),
      await signatureOf(project, pemOf(ours, "pkcs1")),
      await signatureOf(project, pemOf(theirs)),
      await signatureOf(changed),
    ]).toEqual(["verified", "verified", "invalid", "invalid"]);
  });

  test.runIf(canRunHermes)("where the app's copy is bytecode, that is what is counted", async () => {
    const { bytecode } = compileWithHermes("hermes-compiler", `${await buildWithMetro(metroApp())}/${BUNDLE}`);
    const report = await reportOf(
      { ...project, "android/app/build/generated/assets/home.chunk.bundle": signed(bytecode) },
      { publicKey: pemOf(ours) },
    );
    expect(report.files[0]).toMatchObject({ kind: "hermes", delivery: "local", signature: "verified" });
    expect(codesOf(report)).toContain("hermes-local-chunk");
  });

  test("a key in the project's settings also reaches builds that are already stored", async () => {
    const server = await startServer();
    try {
      await server.call("POST /projects", { body: { slug: "app" } });
      const { id } = await server.upload("app", filesOf(project));
      await server.call("PATCH /projects/{slug}", { slug: "app", body: { publicKey: pemOf(ours) } });
      expect((await server.call("GET /builds/{id}/report", { id })).files[0].signature).toBe("verified");
    } finally {
      await server.dispose();
    }
  });
});
