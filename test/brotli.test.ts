import { brotliCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { checkPolicy } from "@/lib/diff/check-policy";
import { diff, ledByBrotli } from "@/lib/diff/diff";
import { readCode } from "@/lib/graph/read-code";
import { Forecaster } from "@/lib/graph/what-if";
import { compressBrotli, nodeHost } from "@/lib/node/host";
import { totalOf } from "@/lib/report/sizes";
import { buildShop } from "./support/bundlers";
import { bytesOf, chunk, codeOf, type Contents, contentsOf, readerOf, reportOf, utf16 } from "./support/fixtures";
import { lazyApp, withVite } from "./support/lazy-app";

const measured = (contents: Contents) => reportOf(contents, { compressBrotli });

test("shares add up to each file's real stream, and the sums to the shares", async () => {
  const contents: Contents = {
    ...(await contentsOf(await buildShop("esbuild"))),
    "wide.js": utf16("wide();"),
    "empty.js": "",
  };
  const report = await measured(contents);
  for (const file of report.files) {
    expect(file.brotli).toBe(brotliCompressSync(bytesOf(contents[file.path])).length);
    expect(totalOf([...file.modules, ...file.unattributed]).brotli, file.path).toBe(file.brotli);
  }
  const inPackages = report.files.flatMap(({ modules }) => modules.filter((module) => module.package));
  expect(totalOf(report.packages).brotli).toBe(totalOf(inPackages).brotli);
  expect([report.totals, report.initial, ...report.entries].map((sizes) => sizes?.brotli ?? 0)).not.toContain(0);
});

test("what-if predicts the Brotli size of a rebuild", async () => {
  const contents = await contentsOf(await withVite(lazyApp()));
  const report = await measured(contents);
  const { graph } = await readCode(await readerOf(contents), nodeHost);
  const { totals } = new Forecaster(report, graph).whatIf({ remove: ["kit"], defer: [] });
  const without = lazyApp(undefined, { "node_modules/kit/index.js": "export const show = () => {};" });
  const real = diff(report, await measured(await contentsOf(await withVite(without)))).totals.brotli?.delta ?? NaN;
  expect((totals.brotli?.delta ?? NaN) / real).toBeCloseTo(1, 1);
});

const appOf = (text: string) => chunk("app.js", ["src/main.js", codeOf(200)], ["src/text.js", `t="${text}";`]);
const LONGER = "A text that is long enough, and varied enough, to stand out from any noise in a comparison.";

test("a diff has Brotli only where both builds do", async () => {
  const [base, head] = [await measured(appOf("")), await measured(appOf(LONGER))];
  expect(ledByBrotli(diff(base, head)).verdict).toMatch(/\+\d+ B Brotli .* src\/text\.js \(\+\d+ B\) grew/);
  const plain = await reportOf(appOf(""));
  expect(diff(plain, head)).toEqual(diff(plain, await reportOf(appOf(LONGER))));
});

test("a Brotli budget is checked, or says why it is not", async () => {
  const [plain, head] = [await reportOf(appOf("")), await measured(appOf(LONGER))];
  const budgets = [{ type: "total", metric: "brotli", max: 50, maxGrowth: 1 } as const];
  expect(checkPolicy({ budgets }, { report: plain, diff: null, explainer: null }).unchecked).toEqual([
    "The total budget needs Brotli sizes, which have not been measured for this build.",
  ]);
  expect(checkPolicy({ budgets }, { report: head, diff: diff(plain, head), explainer: null })).toMatchObject({
    breaches: [{ message: expect.stringContaining(`is ${head.totals.brotli} B Brotli`) }],
    unchecked: [expect.stringContaining("the baseline has no Brotli sizes")],
  });
});
