import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "vite";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildWithEsbuild, loadWebpack, writeFiles } from "./support/bundlers";
import { chunk, codeOf, codesOf, contentsOf, reportOf } from "./support/fixtures";
import { plainFiles, routesOf, targetsOf } from "./support/routes";

describe("a chunk that only lazy chunks import is no entry", () => {
  const sources = {
    "src/main.js": 'import { say } from "./say.js"; say(() => [import("./a.js"), import("./b.js")]);',
    "src/say.js": "export const say = (what) => console.log(what, Math.random());",
    "src/a.js": 'import { open } from "./shared.js"; open("a");',
    "src/b.js": 'import { open } from "./shared.js"; open("b");',
    "src/shared.js": 'import { say } from "./say.js"; export const open = (name) => say(name, import("./report.js"));',
    "src/report.js": 'import { say } from "./say.js"; say("report");',
  };
  const buildWithVite = async (root: string) => {
    await build({ root, logLevel: "silent", build: { rollupOptions: { input: path.join(root, "src/main.js") } } });
    return path.join(root, "dist");
  };
  test.each([
    ["esbuild", (root: string) => buildWithEsbuild(root, { metafile: false })],
    ["Vite, whose chunks import the entry back", buildWithVite],
  ])("%s", async (_, bundle) => {
    const report = await reportOf(await contentsOf(await bundle(writeFiles(scratchFolder("loading"), sources))));
    expect(report.entries.map(({ name }) => name)).toEqual([expect.stringMatching(/main-/)]);
    expect(report.files.filter(({ load }) => load === "async")).toHaveLength(4);
  });
});

test.each(["webpack", "rspack"] as const)("%s: each compilation has its own folder and target", async (bundler) => {
  const root = writeFiles(scratchFolder("loading"), {
    "main.js": 'import("./lazy.js").then(console.log);',
    "lazy.js": "export const answer = Math.random();",
  });
  const configOf = (name: string, target: string) => ({
    name,
    target,
    mode: "production" as const,
    context: root,
    entry: "./main.js",
    output: { path: path.join(root, "out", name) },
  });
  const compiler = (await loadWebpack(bundler))([configOf("api", "node"), configOf("web", "web")]);
  const stats = await new Promise((resolve) => compiler.run((_, result) => resolve(result?.toJson({ all: true }))));
  fs.writeFileSync(path.join(root, "out/stats.json"), JSON.stringify(stats));
  const contents = await contentsOf(path.join(root, "out"));

  expect(await targetsOf(contents)).toEqual({ browser: ["web"], server: ["api"] });
  expect((await reportOf(contents)).entries).toMatchObject([{ name: "main", initialFiles: ["web/main.js"] }]);
  expect((await reportOf(contents, { target: "server" })).entries).toMatchObject([
    { name: "api/main", initialFiles: ["api/main.js"] },
  ]);
  const fromStats = await reportOf({ "stats.json": contents["stats.json"] });
  expect(fromStats.files.map((file) => file.path.split("/")[0])).toEqual(["web", "web"]);
});

describe("builds for older browsers", () => {
  const twins = (old: string, oldLazy: string, loadsLazy: string) => ({
    "index.html": `<script type=module src=/app.js></script><script nomodule data-src=/${old}>start()</script>`,
    ...chunk("app.js", ["src/app.js", `import("./lazy.js");new Worker("worker.js");${codeOf(3000)}`]),
    ...chunk(
      old,
      ["src/app.js", `${loadsLazy};new Worker("worker.js");${codeOf(3000)}`],
      ["node_modules/core-js/a.js", codeOf(3000)],
    ),
    ...chunk("lazy.js", ["src/lazy.js", codeOf(30)]),
    ...chunk(oldLazy, ["src/lazy.js", codeOf(40)]),
    ...chunk("worker.js", ["src/worker.js", codeOf(30)]),
  });

  test.each([
    ["name their chunks", "app.1a.js", "lazy.2b.js", 'load("./lazy.2b.js")'],
    ["put their chunks' names together", "app-es5.1a.js", "7-es5.2b.js", 'load(7+"-es5."+hashes[7]+".js")'],
  ])("twins that %s are neither initial nor duplicates", async (_, old, oldLazy, loadsLazy) => {
    const report = await reportOf(twins(old, oldLazy, loadsLazy));
    expect(report.files.filter((file) => file.isLegacy).map((file) => file.path)).toEqual([old, oldLazy]);
    expect(report.entries).toMatchObject([{ initialFiles: ["app.js"] }]);
    expect(codesOf(report)).toEqual(["legacy-files"]);
  });

  test("Vite's manifest tells them without a page", async () => {
    const manifest = {
      "app.js": { file: "a.js", isEntry: true },
      "app-legacy.js": { file: "b.js", isEntry: true },
      "my-legacy.js": { file: "c.js", isEntry: true },
    };
    expect(await routesOf({ ".vite/manifest.json": manifest, ...plainFiles("a.js", "b.js", "c.js") })).toEqual({
      "app.js": "a.js",
      "my-legacy.js": "c.js",
    });
  });
});

test("a page loads what its inline modules import, and no script that waits to be started", async () => {
  const page =
    '<script type=module>import "/a.js"; onclick = () => import("/b.js")</script><script type=text/plain src=c.js></script>';
  expect(await routesOf({ "index.html": page, ...plainFiles("a.js", "b.js", "c.js") })).toEqual({
    "index.html": "a.js",
  });
});

test("a module that Vite builds into both a page and its worker is no duplicate, as they can share no chunk", async () => {
  const root = writeFiles(scratchFolder("loading"), {
    "index.html": "<script type=module src=./main.js></script>",
    "main.js": 'import { say } from "./say.js"; say(new Worker(new URL("./work.js", import.meta.url)));',
    "work.js": 'import { say } from "./say.js"; onmessage = say;',
    "say.js": "export function say(what) { console.log(what, Math.random()); setTimeout(say); }",
  });
  // Vite writes a worker's sources relative to the working folder, so it must run in the project's.
  const vite = path.resolve("node_modules/vite/bin/vite.js");
  execFileSync(process.execPath, [vite, "build", "--sourcemap", "--base", "./"], { cwd: root });
  const report = await reportOf(await contentsOf(path.join(root, "dist")));
  expect(report.files.filter(({ modules }) => modules.some((module) => module.path === "say.js"))).toHaveLength(2);
  expect(codesOf(report)).toEqual([]);
});
