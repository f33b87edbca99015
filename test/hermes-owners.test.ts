// Who owns each byte of bytecode, held to what real compilers write and to rebuilds without the code in question.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { readHermes } from "@/lib/binaries/hermes/bytecode";
import { diff } from "@/lib/diff/diff";
import { buildImportGraph } from "@/lib/graph/build-graph";
import { Inspector } from "@/lib/inspect/inspector";
import { nodeHost } from "@/lib/node/host";
import { sumOf } from "@/lib/util/collections";
import { scratchFolder } from "../scripts/sample-apps";
import { codesOf, type Contents, contentsOf, modulesOf, readerOf, reportOf, sizesOf } from "./support/fixtures";
import {
  buildWithMetro,
  canRunHermes,
  compileWithHermes,
  HERMES_COMPILERS,
  hermescOf,
  metroApp,
  moveToApp,
} from "./support/metro";
import { BUNDLE, withoutInfo } from "./support/native";
import { whyOf } from "./support/native-why";

const word = (seed: string) => createHash("sha256").update(seed).digest("base64url");
const words = (topic: string, count: number) => Array.from({ length: count }, (_, index) => word(`${topic}${index}`));
const PHRASES = JSON.stringify(words("phrase", 200));

const FILES = {
  "node_modules/atlas/index.js": `
    exports.phrases = ${PHRASES};
    exports.places = ${JSON.stringify(words("place", 60).map((name, id) => ({ name, id, height: id * 1.5, [`is${id}`]: true })))};
    exports.patterns = [${words("pattern", 30).map((each) => `/^(${each})+[a-f]{2,9}$/i`)}];
    exports.primes = [${words("big", 20).map((each) => `0x${Buffer.from(each).toString("hex")}n`)}];
    exports.codeOf = function (name) { switch (name) { ${words("case", 40)
      .map((each, at) => `case "${each}": return ${at};`)
      .join(" ")} } };
    exports.nameOf = function (code) { switch (code) { ${words("code", 40)
      .map((each, at) => `case ${at}: return "${each}";`)
      .join(" ")} } };
    ${Array.from({ length: 60 }, (_, at) => `exports.read${at} = function read${at}(list) { try { return list.map(function (n) { return half${at}(n); }); } catch (error) { return ${at}; } }; var half${at} = (n) => n / ${at + 2};`).join("\n")}`,
  "node_modules/guide/index.js": `exports.phrases = ${PHRASES}; exports.greet = function (name) { return "Grüezi " + name.trim(); };`,
  "src/travel.js": 'exports.atlas = require("atlas"); exports.guide = require("guide");',
  "src/en.json": JSON.stringify(Object.fromEntries(words("en", 100).map((text, at) => [`en${at}`, text]))),
  "src/de.json": JSON.stringify(Object.fromEntries(words("de", 200).map((text, at) => [`de${at}`, `ü${text}`]))),
  "src/texts.js": 'module.exports = { en: require("./en.json"), de: require("./de") };',
  "index.js": 'globalThis.app = [require("./src/cart"), require("./src/travel"), require("./src/texts")];',
};
const WITHOUT = {
  atlas: { "src/travel.js": 'exports.guide = require("guide");' },
  "src/travel.js": { "index.js": 'globalThis.app = [require("./src/cart"), require("./src/texts")];' },
  "src/de.json": { "src/texts.js": 'module.exports = { en: require("./en.json") };' },
};

const edgesOf = async (contents: Contents) => {
  const { origin, modules, edges, entries } = await buildImportGraph(await readerOf(contents));
  const imports = edges.map(({ from, to }) => `${modules[from]} > ${modules[to]}`).sort();
  return { origin, imports, entries: entries.map((entry) => modules[entry]) };
};

describe.runIf(canRunHermes)("bytecode", () => {
  const scripts: Record<string, string> = {};
  beforeAll(async () => {
    for (const [name, changes] of Object.entries({ whole: {}, ...WITHOUT })) {
      const root = metroApp({ ...FILES, ...changes });
      scripts[name] = await buildWithMetro(root, { minify: false });
      moveToApp(root, `${scripts[name]}/${BUNDLE}.map`);
    }
  }, 120_000);

  describe.each(HERMES_COMPILERS)("from %s", (compiler) => {
    const compile = (name: string, level?: string) => {
      const { bytecode, composed } = compileWithHermes(compiler, `${scripts[name]}/${BUNDLE}`, level);
      return { [BUNDLE]: bytecode, [`${BUNDLE}.map`]: composed };
    };
    let whole: ReturnType<typeof compile>;
    beforeAll(() => void (whole = compile("whole")));

    test("every table goes to modules, and no polyfill pays for the global function", async () => {
      const report = await reportOf(whole);
      const [file] = report.files;
      expect(withoutInfo(report)).toEqual([]);
      expect(sumOf(file.modules, ({ bytes }) => bytes)).toBeGreaterThan(0.98 * file.bytes);
      const inTables = file.unattributed.filter(({ reason }) => /^Hermes (?!header|footer)/.test(reason));
      expect(sumOf(inTables, ({ bytes }) => bytes)).toBeLessThan(80);

      const runtimeOf = (sizes: Record<string, number>) => sizes["node_modules/metro-runtime/src/polyfills/require.js"];
      const fewerModules = await reportOf(compile("src/travel.js"));
      expect(Math.abs(runtimeOf(sizesOf(report)) - runtimeOf(sizesOf(fewerModules)))).toBeLessThan(60);
    });

    test.each(Object.keys(WITHOUT))("why %s is within 3%% of a rebuild without it", async (name) => {
      const saved = whole[BUNDLE].length - compile(name)[BUNDLE].length;
      const { retained } = await whyOf(whole, name);
      expect(Math.abs(retained.bytes / saved - 1)).toBeLessThan(0.03);
    });

    test("shared strings are split, and leave only with the last of their users", async () => {
      const { size, retained } = await whyOf(whole, "guide");
      expect(size.bytes).toBeGreaterThan(0.45 * PHRASES.length);
      expect(size.bytes).toBeLessThan(0.6 * PHRASES.length);
      expect(retained.bytes).toBeLessThan(400);
    });

    test("a diff shows no change in modules whose share has only shifted", async () => {
      const result = diff(await reportOf(compile("src/de.json")), await reportOf(whole));
      const changed = result.modules.filter(({ status, head }) => status !== "unchanged" && !head?.endsWith("en.json"));
      expect(changed.map(({ head }) => head).sort()).toEqual(["src/de.json", "src/texts.js"]);
      const parts = [...result.modules, ...result.unattributed];
      expect(sumOf(parts, ({ bytes }) => bytes.delta)).toBe(result.totals.bytes.delta);
    });

    test.each(["-O", "-O0"])("the import graph at %s is that of the script, JSON included", async (level) => {
      const expected = await edgesOf(await contentsOf(scripts.whole));
      expect(expected.imports).toContain("src/texts.js > src/de.json");
      expect(await edgesOf(compile("whole", level))).toEqual(expected);
    });

    test("a module's largest strings and literals are listed", async () => {
      const inspector = new Inspector(await readerOf(whole), nodeHost);
      const [largest, ...rest] = await inspector.largestData(BUNDLE, "node_modules/atlas/index.js");
      expect(largest).toMatchObject({ kind: "array", start: expect.stringContaining(word("phrase0")) });
      expect(largest.bytes / PHRASES.length).toBeCloseTo(1, 1);
      expect(rest.find(({ kind }) => kind === "regular expression")?.start).toMatch(/^\/\^\(.*\/i$/);
      const [texts] = await inspector.largestData(BUNDLE, "src/de.json");
      expect(texts.start).toContain(`{ de0: "ü${word("de0")}"`);
    });

    test("without a map, modules go by their ids, and with the compiler's half that is a finding", async () => {
      const { output } = compileWithHermes(compiler, `${scripts.whole}/${BUNDLE}`);
      const bare = await reportOf({ [BUNDLE]: whole[BUNDLE] });
      const half = await reportOf({ ...whole, [`${BUNDLE}.map`]: fs.readFileSync(`${output}/${BUNDLE}.compiler.map`) });
      expect([codesOf(bare), codesOf(half)]).toEqual([["map-missing"], ["map-not-composed"]]);
      expect(modulesOf(half)).toEqual(modulesOf(bare));
      expect(modulesOf(bare).map(({ path }) => path)).toContain("(module 0)");
    });

    test("a function that cannot be decoded or found costs only its own part", async () => {
      const { functions, bodies } = readHermes(whole[BUNDLE]);
      const sound = sizesOf(await reportOf(whole));
      const undecodable = Buffer.from(whole[BUNDLE]).fill(0xff, bodies[5].offset, bodies[5].offset + 1);
      const index = functions.indexOf(bodies[5]);
      const header = 128 + index * (compiler.endsWith("96") ? 16 : 12);
      const isSmall = whole[BUNDLE].readUInt32LE(header) % 2 ** 25 === bodies[5].offset;
      const lost = Buffer.from(whole[BUNDLE]);
      lost.writeUIntLE(0xffffff, isSmall ? header : bodies[5].infoOffset, 3);
      for (const bytes of [undecodable, lost]) {
        const report = await reportOf({ ...whole, [BUNDLE]: bytes });
        expect(withoutInfo(report)).toEqual(["hermes-partly-read"]);
        expect(sizesOf(report)["src/de.json"] / sound["src/de.json"]).toBeCloseTo(1, 2);
      }
    });

    test("damage anywhere leaves a report that adds up", async () => {
      const edits = fc.array(fc.tuple(fc.nat(whole[BUNDLE].length - 1), fc.nat(255)), { minLength: 1, maxLength: 60 });
      await fc.assert(
        fc.asyncProperty(edits, async (list) => {
          const bytes = Buffer.from(whole[BUNDLE]);
          for (const [at, value] of list) bytes[at] = value;
          const report = await reportOf({ ...whole, [BUNDLE]: bytes });
          expect(report.totals.bytes).toBe(bytes.length);
        }),
        { numRuns: 25, seed: 12 },
      );
    });

    test("instructions decode as the compiler's own disassembler has them", () => {
      const file = `${scratchFolder("hermes")}/parser.hbc`;
      execFileSync(hermescOf(compiler), ["-w", "-O", "-emit-binary", "-out", file, "node_modules/acorn/dist/acorn.js"]);
      const listing = execFileSync(hermescOf(compiler), ["-b", "-dump-bytecode", file], {
        encoding: "utf8",
        maxBuffer: 1e8,
      });
      const code = listing.slice(listing.indexOf("Function<global>"), listing.indexOf("Debug filename table"));
      const { view, opcodes, functions } = readHermes(fs.readFileSync(file));
      const names: string[] = [];
      for (const { offset, size } of functions) {
        for (let at = offset; at < offset + size; at += opcodes[view.getUint8(at)].length)
          names.push(opcodes[view.getUint8(at)].name);
      }
      expect(new Set(names).size).toBeGreaterThan(80);
      expect(names.join()).toBe([...code.matchAll(/^ {4}([A-Z]\w+)/gm)].map(([, name]) => name).join());
    });
  });

  test("instructions of another Hermes cost the tables, and bodies keep their sources", async () => {
    const { bytecode, composed } = compileWithHermes("hermes-compiler", `${scripts.whole}/${BUNDLE}`);
    const report = await reportOf({ [BUNDLE]: Buffer.from(bytecode).fill(98, 8, 9), [`${BUNDLE}.map`]: composed });
    expect(report.findings).toMatchObject([
      { code: "hermes-partly-read", message: expect.stringContaining("version 98") },
    ]);
    expect(sizesOf(report)["node_modules/atlas/index.js"]).toBeGreaterThan(5000);
  });

  test("split bundles are checked as bytecode too", async () => {
    const root = metroApp();
    const compile = async (name: string, options: Parameters<typeof buildWithMetro>[1]) => {
      const built = await buildWithMetro(root, { name, minify: false, ...options });
      const { bytecode, composed } = compileWithHermes("hermes-compiler-98", `${built}/${name}`);
      return { [name]: bytecode, [`${name}.map`]: composed };
    };
    const only = (ids: (path: string) => string) => ({
      entry: "promo.js",
      serializer: {
        createModuleIdFactory: () => ids,
        processModuleFilter: ({ path }: { path: string }) => path.endsWith("promo.js"),
      },
    });
    const byName = (path: string) => path.slice(root.length);
    const common = await compile("common.bundle", { serializer: { createModuleIdFactory: () => byName } });
    const linked = await reportOf({ ...common, ...(await compile("promo.bundle", only(byName))) });
    expect(withoutInfo(linked)).toEqual([]);
    expect(linked.files.map(({ load, takes }) => [load, takes])).toEqual([
      ["initial", undefined],
      ["async", [{ file: "common.bundle", modules: 1 }]],
    ]);
    const clashing = only((path) => (path.endsWith("promo.js") ? "/index.js" : "gone"));
    const broken = await reportOf({ ...common, ...(await compile("promo.bundle", clashing)) });
    expect(withoutInfo(broken).sort()).toEqual(["missing-module", "module-id-collision"]);
  });
});
