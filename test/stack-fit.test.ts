import { chromium } from "@playwright/test";
import { describe, expect, test } from "vitest";
import { symbolicate } from "@/lib/symbolicate/symbolicate";
import { findBrowser } from "../lib/node/find-browser";
import { buildCrashes, crashInNode, crashInPage, type Stacks } from "./support/crashes";
import { bundleOf, chunk, type Contents, contentsOf, readerOf } from "./support/fixtures";

async function doubtedKinds(folder: string, stacks: Stacks) {
  const reader = await readerOf(await contentsOf(folder));
  const doubted = [];
  for (const [kind, stack] of Object.entries(stacks))
    if ((await symbolicate(reader, stack)).warnings.some(({ code }) => code === "stack-mismatch")) doubted.push(kind);
  return doubted;
}

test.each(["esbuild, keepNames", "Rspack, SWC"] as const)(
  "%s: real crashes in Node and Chromium are doubted with the next release, and never with their own",
  async (setup) => {
    const [own, next] = [await buildCrashes(setup), await buildCrashes(setup, "line")];
    const browser = await chromium.launch(await findBrowser());
    const inChromium = await crashInPage(await browser.newPage(), own).finally(() => browser.close());
    for (const stacks of [crashInNode(own), inChromium]) {
      expect(Object.keys(stacks).length).toBeGreaterThan(40);
      expect(await doubtedKinds(own, stacks)).toEqual([]);
      expect((await doubtedKinds(next, stacks)).length).toBeGreaterThan(0.9 * Object.keys(stacks).length);
    }
  },
);

describe("which frames are resolved", () => {
  const [CHECK, TOTAL] = ['function c(t){throw new Error("no")}', "function e(t){return c(t)+1}"];
  const app = (path = "main.js") => chunk(path, ["src/check.js", CHECK], ["src/total.js", TOTAL]);
  const [THROW, CALL] = [CHECK.indexOf("new") + 1, CHECK.length + TOTAL.indexOf("c(t)+") + 1];
  const resolve = async (contents: Contents, ...lines: string[]) => {
    const { frames, warnings } = await symbolicate(await readerOf(contents), lines.join("\n"));
    return [...frames.map(({ source, reason }) => source ?? reason), ...warnings.map(({ code }) => code)];
  };

  test.each([
    [`at c (main.js:1:${THROW})`, ["src/check.js"]],
    [`c@main.js:1:${CHECK.indexOf('("no') + 1}`, ["src/check.js"]],
    [`at x (main.js:1:${THROW})`, ["src/check.js", "stack-mismatch"]],
    [`at c (main.js:1:${THROW + 1})`, ["src/check.js", "stack-mismatch"]],
    ["at c (main.js:1:999)", ["Line 1 of main.js has only 64 columns.", "stack-mismatch"]],
    ["at c (main.js:9:1)", ["main.js has only 3 lines.", "stack-mismatch"]],
    ["c @ main.js:1", ["The frame has no column, and line 1 of main.js holds 2 sources."]],
    [`at x (moz-extension://1/main.js:1:${THROW})`, ["It belongs to a browser extension."]],
    [`at c (chrome-extension://ours/main.js:1:${THROW})`, ["src/check.js"]],
    ["at x (/app/node_modules/a/main.js:1:3)", ["It belongs to a package that is not bundled."]],
    ["at run (node:internal/main.js:1:3)", ["It is the runtime's own code."]],
  ])("%s", async (line, expected) => expect(await resolve(app(), line)).toEqual(expected));

  test("another site's script of the same name raises no doubt", async () => {
    expect(
      await resolve(app(), "at w (https://ads.test/main.js:1:5)", `at e (https://shop.test/main.js:1:${CALL})`),
    ).toEqual(["It is in another script that is called main.js.", "src/total.js"]);
  });

  test("of files with one name, the code picks one, or none if they are alike", async () => {
    const frame = `at c (/var/task/index.js:1:${THROW})`;
    const other = chunk("admin/index.js", ["src/admin.js", "function ban(user){return user.remove()}"]);
    expect(await resolve({ ...other, ...app("shop/index.js") }, frame)).toEqual(["src/check.js"]);
    const twin = chunk("admin/index.js", ["src/admin.js", `${CHECK}ban()`]);
    expect(await resolve({ ...twin, ...app("shop/index.js") }, frame)).toEqual([
      expect.stringMatching(/^index\.js could be any of (\w+\/index\.js( and |\.$)){2}/),
    ]);
  });

  test("another hash in the file's name tells of another build", async () => {
    expect(await resolve(app("main.811cccf0.js"), `at c (/main.90ab12cd.js:1:${THROW})`)).toEqual([
      "This build has no main.90ab12cd.js.",
      "stack-mismatch",
    ]);
  });

  test("frames beyond the limit are not dropped in silence", async () => {
    const answers = await resolve(app(), ...Array(2001).fill(`at e (main.js:1:${CALL})`));
    expect([answers.length, answers.at(-1)]).toEqual([2001, "stack-truncated"]);
  });

  test("an empty source text names no function", async () => {
    const { code, map } = bundleOf(["src/check.js", CHECK, ""]);
    const { frames } = await symbolicate(await readerOf({ "a.js": code, "a.js.map": map }), `at c (a.js:1:${THROW})`);
    expect(frames).toMatchObject([{ source: "src/check.js", functionName: null }]);
  });
});

test("without source text, names come from the mappings of the function or of its caller", async () => {
  const folder = await buildCrashes("esbuild");
  const contents = await contentsOf(folder);
  const map = { ...JSON.parse(String(contents["main.js.map"])), sourcesContent: undefined };
  const { call, wrapper } = crashInNode(folder);
  const namesIn = async (files: Contents, stack: string) =>
    (await symbolicate(await readerOf(files), stack)).frames.map((frame) => [
      frame.functionName,
      frame.isNamedByCaller,
    ]);
  expect((await namesIn({ ...contents, "main.js.map": map }, call)).slice(0, 3)).toEqual([
    ["fail", undefined],
    ["call", undefined],
    ["crashAll", undefined],
  ]);
  expect((await namesIn({ ...contents, "main.js.map": map }, wrapper))[1]).toEqual(["inner", true]);
  expect((await namesIn({ "main.js.map": map }, call))[0]).toEqual(["fail", true]);
});
