import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { rollup } from "rollup";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { analyze } from "@/lib/exports";
import * as plugin from "@/lib/exports/plugin";
import { checkOutShop, scratchFolder } from "@/scripts/sample-apps";
import { writeTypes } from "@/scripts/write-types";
import { buildWithEsbuild, buildWithWebpack, type Bundler, BUNDLERS, writeFiles } from "./support/bundlers";
import { bundleOf, chunk, type Contents, filesOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { ADMIN_TOKEN, cliJson, type Server, startServer, until } from "./support/server";

let server: Server;
beforeAll(async () => {
  server = await startServer();
  vi.stubEnv("CHUNKSCOPE_TOKEN", ADMIN_TOKEN);
  // The plugin's upload must not write to the summary of the CI run that is testing it.
  vi.stubEnv("GITHUB_STEP_SUMMARY", undefined);
});
afterAll(() => server.dispose());

const latestIn = async (slug: string) => (await server.call("GET /projects/{slug}/builds", { slug })).items[0];

async function buildWithPlugin(bundler: Bundler, options: plugin.PluginOptions) {
  const root = checkOutShop("v1");
  if (bundler === "esbuild") await buildWithEsbuild(root, { plugins: [plugin.esbuild(options)] });
  else if (bundler === "vite")
    await (
      await import("vite")
    ).build({
      root,
      configFile: false,
      logLevel: "error",
      build: { sourcemap: true },
      plugins: [plugin.vite(options)],
    });
  else await buildWithWebpack(bundler, root, { plugins: [plugin[bundler](options), signer] });
  return path.join(root, "dist");
}

/** Changes chunks after they are written, as a code signer may. */
const signer = {
  apply: (compiler: import("webpack").Compiler) =>
    compiler.hooks.assetEmitted.tap(
      "signer",
      (name, { targetPath }) => void (name.endsWith(".js") && fs.appendFileSync(targetPath, "\n/* signed */")),
    ),
};

test.each(BUNDLERS)("%s: the plugin records versions and imports, and uploads the final bytes", async (bundler) => {
  await server.call("POST /projects", { body: { slug: bundler } });
  const output = await buildWithPlugin(bundler, { upload: { url: server.url, project: bundler } });
  const { id } = await latestIn(bundler);
  const report = await server.call("GET /builds/{id}/report", { id });
  expect(report.totals).toEqual((await analyze(output)).totals);
  expect(report.packages.length).toBeGreaterThan(1);
  for (const { name, copies } of report.packages)
    expect(copies[0].version, name).toBe(JSON.parse(fs.readFileSync(`${copies[0].root}/package.json`, "utf8")).version);

  const { origin, modules, edges, entries } = await server.call("GET /builds/{id}/imports", { id });
  expect(origin).toBe("plugin");
  expect(entries).not.toEqual([]);
  expect(edges.some(({ isDynamic }) => isDynamic)).toBe(true);
  const shipped = report.files
    .flatMap((file) => file.modules)
    .filter((module) => /^(src|node_modules)\/.*\.js$/.test(module.path));
  expect(shipped.map((module) => module.path).filter((name) => !modules.includes(name))).toEqual([]);
});

test("rollup: the plugin records versions and imports", async () => {
  const root = writeFiles(scratchFolder("rollup"), {
    "main.js": 'import { pad } from "./node_modules/pad/index.js"; console.log(pad(1)); import("./lazy.js");',
    "lazy.js": "console.log(2);",
    "node_modules/pad/index.js": "export const pad = (text) => ` ${text}`;",
    "node_modules/pad/package.json": '{ "version": "1.2.3" }',
  });
  // Rollup has no root of its own: paths start from where it is run.
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(root);
  const bundle = await rollup({ input: path.join(root, "main.js"), plugins: [plugin.rollup()] });
  cwd.mockRestore();
  const output = path.join(root, "dist");
  await bundle.write({ dir: output, sourcemap: true });
  await bundle.close();
  expect((await analyze(output)).packages).toMatchObject([{ name: "pad", copies: [{ version: "1.2.3" }] }]);
  expect(await cliJson(["why", output, "lazy.js"])).toMatchObject({
    origin: "plugin",
    importers: [{ path: "main.js", isDynamic: true }],
  });
});

test("a refused upload fails the build", async () => {
  await expect(buildWithPlugin("esbuild", { upload: { url: server.url, project: "absent" } })).rejects.toThrow(
    "exited with status 2",
  );
});

test("the action's script uploads, and sends only what the project lacks", async () => {
  const slug = "action";
  await server.call("POST /projects", { body: { slug } });
  const steps = fs.readFileSync("action.yml", "utf8").split("- name: ").slice(1);
  const script = steps.map((step) => step.split("run: |\n")[1]).join("\n");
  const folder = scratchFolder("action");
  const run = (code: string) => {
    writeFiles(folder, { "same.js": "same()", "changing.js": code });
    const env = {
      ...process.env,
      // With no repository there, the command can only be the one that the server hands out.
      GITHUB_ACTION_PATH: scratchFolder("no-repository"),
      RUNNER_TEMP: scratchFolder("runner"),
      BUILD: folder,
      URL: server.url,
      PROJECT: slug,
      LABEL: "a b; $c",
      RELEASE: "",
      ENVIRONMENT: "",
      COMMENT: "false",
    };
    return spawnSync("bash", ["-e", "-c", script], { env, encoding: "utf8" });
  };
  expect(run("one()")).toMatchObject({ status: 0, stderr: expect.stringContaining("Uploading 2 files") });
  expect(run("two()")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Uploading 1 file .*has the other 1/),
  });
  const { id, label } = await latestIn(slug);
  expect(label).toBe("a b; $c");
  expect(await server.call("GET /builds/{id}/report", { id })).toEqual(await cliJson(["analyze", folder]));

  await server.call("POST /projects", { body: { slug: "neighbour" } });
  const hash = createHash("sha256").update("same()").digest("hex");
  expect(await server.call("POST /projects/{slug}/contents", { slug: "neighbour", body: { hashes: [hash] } })).toEqual({
    missing: [hash],
  });
  await expect(
    server.upload("neighbour", filesOf({ ".chunkscope-known.json": { "a.js": hash } })),
  ).rejects.toMatchObject({ status: 409 });
  await expect(server.upload(slug, filesOf({ ".chunkscope-known.json": { "../a.js": hash } }))).rejects.toMatchObject({
    status: 400,
  });
});

test("kept results are used, and give the report of a fresh analysis whatever changes around a file", async () => {
  const postgres = await outsidePostgres();
  const own = await startServer({ env: { DATABASE_URL: postgres.url } });
  try {
    await own.call("POST /projects", { body: { slug: "app" } });
    const first = { ...chunk("a.js", ["step.js", "a=1;"]), ...chunk("b.js", ["src/other.js", "b=2;"]) };
    const builds: Contents[] = [
      first,
      { ...first, "b.js.map": bundleOf(["src/renamed.js", "b=2;"]).map },
      { ...first, "step.js.map": bundleOf(["src/original.ts", "a=1;"]).map },
      { ...first, "coverage.json": [{ url: "http://app.test/a.js", ranges: [], text: first["a.js"] }] },
      { ...first, "c.js": "c" },
    ];
    const sql = await postgres.connect();
    // The Brotli job adds to the results too, so each count waits for it.
    const writes = async () => {
      const isMeasured = async () => !(await sql.query('SELECT 1 FROM "StoredReport" WHERE "brotli" IS NULL')).rowCount;
      await until("the Brotli sizes", isMeasured);
      return (await sql.query(`SELECT "hash" || xmin::text AS write FROM "FileResult"`)).rows.map(({ write }) => write);
    };
    for (const contents of builds) {
      const { id } = await own.upload("app", filesOf(contents));
      expect(await own.call("GET /builds/{id}/report", { id })).toEqual(
        JSON.parse(JSON.stringify(await analyze(filesOf(contents)))),
      );
    }
    const before = await writes();
    await own.upload("app", filesOf({ ...first, "c.js": "d" }));
    expect((await writes()).filter((write) => !before.includes(write))).toHaveLength(1);
  } finally {
    await own.dispose();
  }
});

test("the exports run, and type-check under Node's own module resolution", async () => {
  const folder = scratchFolder("consumer");
  const installed = path.join(folder, "node_modules/chunkscope");
  fs.cpSync("dist", path.join(installed, "dist"), { recursive: true });
  fs.copyFileSync("package.json", path.join(installed, "package.json"));
  writeTypes(path.join(installed, "dist/types"));
  const program = `
    import { analyze, diff, openSourceMap, originalOf, readSourceMap, sourceText } from "chunkscope";
    import { createClient } from "chunkscope/client";
    import { vite } from "chunkscope/plugin";
    const report = await analyze("build");
    const map = readSourceMap(new TextEncoder().encode('{"version":3,"sources":["a"],"mappings":"AACA"}'));
    const health = await createClient({ url: "${server.url}" }).call("GET /health", {});
    console.log(diff(report, report).totals.bytes.head, originalOf(map, { line: 0, column: 0 })?.line, health.status, vite().name);
    console.log(sourceText((await openSourceMap("a.map")).sources[0]));
    // @ts-expect-error: the types are real.
    void health.absent;
    // @ts-expect-error: so are these.
    void report.absent;`;
  writeFiles(folder, {
    "package.json": '{"type":"module"}',
    "build/a.js": "a=1;",
    "a.map": '{"version":3,"sources":["a"],"sourcesContent":["text"],"mappings":""}',
    "use.js": program,
    "use.ts": program,
  });
  const run = (...args: string[]) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" }).stdout;
  expect(run("use.js")).toBe("4 1 ok chunkscope\ntext\n");
  expect(
    run(
      path.resolve("node_modules/typescript/bin/tsc"),
      "--ignoreConfig",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "use.ts",
    ),
  ).toBe("");
});
