import fs from "node:fs";
import { transform } from "esbuild";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { originalOf } from "@/lib/sourcemap/lookup";
import { symbolicate } from "@/lib/symbolicate/symbolicate";
import { codesOf, readerOf } from "@/test/support/fixtures";

const library = fs.readFileSync("node_modules/dayjs/esm/index.js", "utf8").replace(/^(import|export) .*/gm, "");
const SOURCE = `${library}
globalThis.api = fetch("__API_URL__/orders");
{${library}}
globalThis.env = { mode: "__MODE__", region: "__REGION__" };
{${library}}
globalThis.last = () => { throw new RangeError("last") };`;

const MINIFIERS = {
  esbuild: () => transform(SOURCE, { minify: true, sourcemap: true, sourcefile: "src/app.js" }),
  Oxc: async () => {
    const { code, map } = await (await import("vite")).minify("src/app.js", SOURCE, { sourcemap: true });
    return { code, map: JSON.stringify(map) };
  },
};

describe.each(Object.entries(MINIFIERS))("a file from %s that is edited after its map", async (_, build) => {
  const { code = "", map = "" } = await build();
  const open = (text: string) => readerOf({ "app.js": text, "app.js.map": String(map) });
  const lastOf = (text: string) => ({ line: 0, column: text.lastIndexOf("RangeError") });
  const truth = await open(code);
  const expected = originalOf((await truth.open("app.js")).map ?? expect.fail(), lastOf(code));

  test("untouched, it has no finding", () => expect(codesOf(truth.report)).toEqual([]));

  test("filled placeholders are found and corrected, whatever their lengths", async () => {
    const value = fc.stringMatching(/^[a-z0-9:/.é-]{0,120}$/, { size: "medium" });
    await fc.assert(
      fc.asyncProperty(value, value, async (url, mode) => {
        fc.pre(url.length !== "__API_URL__".length);
        const edited = code.replace("__API_URL__", url).replace("__MODE__", mode);
        const reader = await open(edited);
        const [finding] = reader.report.findings;
        expect(codesOf(reader.report)).toEqual(["map-outdated"]);
        expect(finding.message).toContain(`from about 1:${code.indexOf("__API_URL__") - 1}.`);
        expect(originalOf((await reader.open("app.js")).map ?? expect.fail(), lastOf(edited))).toEqual(expected);
      }),
      { seed: 15, numRuns: 25 },
    );
  });

  test("placeholders that stand together are corrected as one", async () => {
    const edited = code.replace("__MODE__", "production-with-logs").replace("__REGION__", "europe-central-number-1");
    const { map: corrected } = await (await open(edited)).open("app.js");
    expect(originalOf(corrected ?? expect.fail(), lastOf(edited))).toEqual(expected);
  });

  test("added code is reported, and frames after it stay unresolved", async () => {
    const edited = code.replace("globalThis.env=", "globalThis.monitor.start(1,2,3),$&");
    const reader = await open(edited);
    expect(reader.report.findings).toMatchObject([
      { code: "map-outdated", message: expect.stringContaining("no longer fits") },
    ]);
    const { frames } = await symbolicate(reader, `at app.js:1:${lastOf(edited).column + 1}`);
    expect(frames).toMatchObject([{ source: null, reason: expect.stringContaining("was changed after its map") }]);
  });

  test("a snippet on the first line is corrected", async () => {
    const edited = `window.RELEASE={id:"4.2"};${code}`;
    const reader = await open(edited);
    expect(reader.report.findings[0].message).toContain("off by 26 columns from the start of line 1");
    expect(originalOf((await reader.open("app.js")).map ?? expect.fail(), lastOf(edited))).toEqual(expected);
  });
});
