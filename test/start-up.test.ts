// The built command's ways to be quick: compiled code that it keeps, a head start, and threads.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { bytesOf, chunk, codeOf } from "./support/fixtures";
import { lazyApp, withVite } from "./support/lazy-app";
import { cli, cliJson, tempFolder } from "./support/server";

function buildOnDisk() {
  const folder = tempFolder();
  for (let index = 0; index < 12; index++)
    for (const [name, content] of Object.entries(chunk(`c${index}.js`, [`src/m${index}.js`, codeOf(300 + index)])))
      fs.writeFileSync(path.join(folder, name), bytesOf(content));
  return folder;
}

/** A copy with a cache of its own. */
function installation() {
  const root = tempFolder();
  for (const name of [
    "bin/chunkscope.mjs",
    "bin/chunkscope.cjs",
    "dist/launch.cjs",
    "dist/quick/analyze.js",
    "package.json",
  ])
    fs.cpSync(name, path.join(root, name));
  return { root, bin: path.join(root, "bin/chunkscope.mjs"), cache: path.join(root, "dist/quick/code-cache") };
}

test("the first run that does its work keeps its code, and a cache that V8 refuses is replaced", async () => {
  const [build, { bin, cache }] = [buildOnDisk(), installation()];
  await cli(["analyze", "--help"], { bin });
  await cli(["analyze", "nowhere"], { bin });
  expect(fs.existsSync(cache)).toBe(false);

  const readable = await cliJson(["analyze", build, "--debug"]);
  expect(await cliJson(["analyze", build], { bin })).toEqual(readable);
  const [file] = fs.readdirSync(cache).map((name) => path.join(cache, name));
  const { ino } = fs.statSync(file);
  expect(await cliJson(["analyze", build], { bin })).toEqual(readable);
  expect(fs.statSync(file).ino).toBe(ino);

  fs.writeFileSync(file, "from another V8");
  expect(await cliJson(["analyze", build], { bin })).toEqual(readable);
  expect(fs.statSync(file).size).toBeGreaterThan(100_000);
  expect(fs.readdirSync(cache)).toHaveLength(1);
});

test("a command works where nothing can be kept, and where its threads cannot start", async () => {
  const [build, { bin, cache }] = [buildOnDisk(), installation()];
  fs.writeFileSync(cache, "in the folder's way");
  const { stderr, stdout } = await cli(["analyze", build, "--json"], { bin, env: { CHUNKSCOPE_EXTRA_THREADS: "2" } });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(await cliJson(["analyze", build]));
});

test("threads read maps from the disk, and give the same report", async () => {
  const build = buildOnDisk();
  // In this copy, a thread notes the maps that it opens.
  const { root, bin } = installation();
  const log = path.join(root, "opened");
  fs.writeFileSync(
    path.join(root, "dist/measuring-thread.js"),
    `import fs from "node:fs";
    const { openSync } = fs;
    fs.openSync = (file, ...rest) => (String(file).endsWith(".map") && fs.appendFileSync(${JSON.stringify(log)}, file), openSync(file, ...rest));
    await import(${JSON.stringify(new URL("../dist/measuring-thread.js", import.meta.url).href)});`,
  );
  const threaded = await cliJson(["analyze", build], { bin, env: { CHUNKSCOPE_EXTRA_THREADS: "2" } });
  expect(threaded).toEqual(await cliJson(["analyze", build], { env: { CHUNKSCOPE_EXTRA_THREADS: "0" } }));
  expect(fs.readFileSync(log, "utf8")).toContain("c0.js.map");
});

test("a large bundle that the launcher began to compress is compressed once, and gives the same report", async () => {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(chunk("big.js", ["src/big.js", codeOf(1_200_000)])))
    fs.writeFileSync(path.join(folder, name), bytesOf(content));
  const [bundle, spy] = ["big.js", "spy.cjs"].map((name) => path.join(folder, name));
  fs.writeFileSync(
    spy,
    `const zlib = require("node:zlib"), vm = require("node:vm"), { gzip } = zlib, { Script } = vm;
    zlib.gzip = (...args) => (console.error("gzip"), gzip(...args));
    vm.Script = function (...args) { console.error("program"); return new Script(...args); };`,
  );
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(spy)}` };
  const { stdout, stderr } = await cli(["analyze", bundle, "--json"], { env });
  expect(stderr).toBe("gzip\nprogram\n");
  expect(JSON.parse(stdout)).toEqual(await cliJson(["analyze", bundle, "--debug"]));
});

test("a clone that has not been built says so", async () => {
  const { root, bin } = installation();
  fs.rmSync(path.join(root, "dist"), { recursive: true });
  expect(await cli(["--help"], { bin })).toMatchObject({ status: 2, stderr: expect.stringContaining("npm install") });
});

test("without WebAssembly, commands give the same answers", async () => {
  const build = await withVite(lazyApp());
  const assets = path.join(build, "assets");
  const map = fs.readdirSync(assets).find((name) => /^index.*\.map$/.test(name)) ?? "";
  for (const args of [
    ["analyze", build],
    ["lookup", path.join(assets, map), "2:100"],
  ])
    expect(await cliJson(args, { env: { NODE_OPTIONS: "--jitless" } })).toEqual(await cliJson(args));
});
