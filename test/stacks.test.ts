import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parseStack } from "@/lib/symbolicate/parse-stack";
import type { Frame } from "@/lib/symbolicate/symbolicate";
import { buildShop } from "./support/bundlers";
import { buildCrashes, crashInNode } from "./support/crashes";
import { chunk, filesOf } from "./support/fixtures";
import { cli, cliJson, type Server, startServer } from "./support/server";

let server: Server;
let shop: string;
let main: string;
let stack: string;
let id: string;
const EXPECTED = ["linePrice src/util/price.js:5", "totalPrice src/util/price.js:13", "checkout src/basket.js:6"];
const summaryOf = (frames: Frame[]) =>
  frames.filter((frame) => frame.source).map((frame) => `${frame.functionName} ${frame.source}:${frame.line}`);

beforeAll(async () => {
  [server, shop] = await Promise.all([startServer(), buildShop("esbuild")]);
  main = fs.readdirSync(shop).find((name) => /^main-.*\.js$/.test(name)) ?? "";
  stack = spawnSync(
    process.execPath,
    ["-e", `import("./${main}").then(() => checkout([{ grams: -1 }])).catch((error) => console.log(error.stack))`],
    { cwd: shop, encoding: "utf8" },
  ).stdout;
  await server.call("POST /projects", { body: { slug: "shop" } });
  ({ id } = await server.upload("shop", shop, { release: "1.0" }));
});
afterAll(() => server.dispose());

test("a real crash resolves to its original functions, and a foreign frame stays with its reason", async () => {
  const { frames } = await cliJson(["symbolicate", shop], { input: stack });
  expect(summaryOf(frames)).toEqual(EXPECTED);
  expect(frames.at(-1)).toMatchObject({ source: null, reason: expect.stringContaining("This build has no") });
  expect((await cli(["symbolicate", shop], { input: stack })).stdout).toMatch(/> 5 \|\s+throw new RangeError/);
  expect(await cli(["symbolicate", shop], { input: "hello" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no stack frame"),
  });
});

test("lookup goes there and back, on the command line and over REST", async () => {
  const [[generated]] = await cliJson(["lookup", `${shop}/${main}.map`, "5:4", "--source", "util/price.js"]);
  const at = `${generated.line}:${generated.column}`;
  const positions = await cliJson(["lookup", `${shop}/${main}.map`, at, "999:0"]);
  expect(positions).toMatchObject([
    { source: "../src/util/price.js", line: 5, column: 4, functionName: "linePrice" },
    null,
  ]);
  expect(
    (await server.call("GET /builds/{id}/lookup", { id, query: { file: main, at: `${at},999:0` } })).items,
  ).toEqual(positions);
});

test("validate passes a sound map and an exported one, and fails a broken one", async () => {
  expect(await server.call("GET /builds/{id}/validate", { id, query: { file: main } })).toEqual({
    valid: true,
    problems: [],
  });
  const exported = (await cli(["export", `${shop}/${main}.map`, "--no-sources"])).stdout;
  for (const [text, status] of [
    [exported, 0],
    [exported.replace('"version":3', '"version":2'), 1],
  ] as const) {
    fs.writeFileSync(`${shop}/../exported.map`, text);
    expect((await cli(["validate", `${shop}/../exported.map`])).status).toBe(status);
  }
});

test("Metro's protocol is answered frame for frame", async () => {
  const frames = parseStack(stack).map(({ file, place, functionName }) => ({
    file,
    lineNumber: (place?.line ?? 0) + 1,
    column: (place?.column ?? 1) - 1,
    methodName: functionName,
    mine: 1,
  }));
  expect(await server.call("POST /builds/{id}/symbolicate", { id, body: { stack: frames } })).toMatchObject({
    stack: [
      { file: "src/util/price.js", lineNumber: 5, methodName: "linePrice", collapse: false, mine: 1 },
      {},
      {},
      frames[3],
    ],
    codeFrame: { fileName: "src/util/price.js", location: { row: 5 }, content: expect.stringContaining("RangeError") },
  });
});

test("a project finds the build by file names, by debug id, or by release", async () => {
  const debugId = "85314830-023f-4cf1-a267-535f4e37bb17";
  const older = chunk("app.js", ["old.js", "a();"]);
  const withId = await server.upload(
    "shop",
    filesOf({ ...older, "app.js": `${older["app.js"]}//# debugId=${debugId}` }),
    { release: "2.0" },
  );
  const newest = await server.upload("shop", filesOf(chunk("app.js", ["new.js", "a();"])));
  const find = async (text: string, release?: string) => {
    const { build, foundBy } = await server.call("POST /projects/{slug}/symbolicate", {
      slug: "shop",
      body: { stack: text, release },
    });
    return [build.id, foundBy];
  };
  expect(await find(stack)).toEqual([id, "file-names"]);
  expect(await find("at f (app.js:1:1)")).toEqual([newest.id, "file-names"]);
  expect(await find(`at f (app.js:1:1)\ndebug_id ${debugId}`)).toEqual([withId.id, "debug-id"]);
  expect(await find("at f (app.js:1:1)", "2.0")).toEqual([withId.id, "release"]);
  await expect(find("at f (other.js:1:1)")).rejects.toThrow(/no build that has/);
});

test("a project finds the release that a stack fits, when file names carry no hash", async () => {
  await server.call("POST /projects", { body: { slug: "plain" } });
  const folders = [];
  for (const release of ["first", "line", "import"] as const) folders.push(await buildCrashes("esbuild", release));
  await server.upload("plain", folders[0], { release: "1" });
  const newest = await server.upload("plain", folders[1], { release: "2" });
  const [oldStack, newStack, unknownStack] = folders.map((folder) => crashInNode(folder).call);
  const find = (text: string) =>
    server.call("POST /projects/{slug}/symbolicate", { slug: "plain", body: { stack: text } });

  expect(await find(oldStack)).toMatchObject({ build: { release: "1" }, foundBy: "fit", warnings: [] });
  expect(await find(newStack)).toMatchObject({ build: { release: "2" }, foundBy: "file-names", warnings: [] });
  const doubted = { warnings: [{ code: "stack-mismatch" }] };
  expect(await find(unknownStack)).toMatchObject({ build: { release: "2" }, ...doubted });
  expect(
    await server.call("POST /builds/{id}/symbolicate", { id: newest.id, body: { stack: oldStack } }),
  ).toMatchObject(doubted);
  expect(await cli(["symbolicate", folders[1]], { input: oldStack })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("looks like another build's"),
    stdout: expect.stringContaining("Does not fit"),
  });
});

test("a project finds a device's crash, which names no file, by its fit", async () => {
  await server.call("POST /projects", { body: { slug: "device" } });
  const code = "function pay(cart){return cart.total()}";
  const bundle = (before: string) =>
    filesOf(chunk("index.android.bundle", ["src/pay.js", `var __DEV__=false;${before}${code}`]));
  const older = await server.upload("device", bundle(""));
  await server.upload("device", bundle("var added=1;"));
  const find = (text: string) =>
    server.call("POST /projects/{slug}/symbolicate", { slug: "device", body: { stack: text } });
  const column = "var __DEV__=false;".length + code.indexOf("()}");
  expect(await find(`pay@1:${column}`)).toMatchObject({ build: { id: older.id }, foundBy: "fit" });
  await expect(find("refund@1:3")).rejects.toThrow(/no build that this stack fits/);
});
