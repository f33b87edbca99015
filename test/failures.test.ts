// What the command says and how it exits when something goes wrong that no input explains.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { runQuietly } from "@/scripts/run";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { BIN, cli, launch, startServer, stopProcess, until } from "./support/server";

const ON_FIRST_OUTPUT = (fault: string) => `process.stdout.write = () => { ${fault} };`;
const root = writeFiles(scratchFolder("failures"), {
  "dist/app.js": "console.log(1);",
  "tight.json": JSON.stringify({ budgets: [{ type: "total", max: 1 }] }),
  "thrown.mjs": ON_FIRST_OUTPUT('throw new TypeError("no such\\nthing");'),
  "uncaught.mjs": ON_FIRST_OUTPUT('setTimeout(() => { throw new TypeError("no such thing"); });'),
  "unhandled.mjs": ON_FIRST_OUTPUT('Promise.reject(new TypeError("no such thing"));'),
  "on-signal.mjs": `process.on("SIGUSR2", () => {
    Promise.reject(new TypeError("left alone"));
    throw new TypeError("no such thing");
  });`,
});
const analyze = ["analyze", `${root}/dist`];
const withFault = (name: string) => ({ NODE_OPTIONS: `--import=${pathToFileURL(`${root}/${name}.mjs`)}` });
const linesOf = (text: string) => text.trim().split("\n");

describe("an unexpected error", () => {
  test.each(["thrown", "uncaught", "unhandled"])("%s, is one line and where to report it", async (fault) => {
    const { status, stderr } = await cli(analyze, { env: withFault(fault) });
    expect(status).toBe(2);
    expect(linesOf(stderr)).toEqual([
      "chunkscope: Unexpected error: TypeError: no such thing",
      expect.stringMatching(/--debug.*"Reporting a fault" in \S+cli\.md/),
    ]);
  });

  test("has its trace behind a flag or a variable", async () => {
    const env = withFault("uncaught");
    expect((await cli([...analyze, "--debug"], { env })).stderr).toMatch(/at .*uncaught\.mjs/);
    expect((await cli(analyze, { env: { ...env, CHUNKSCOPE_DEBUG: "1" } })).stderr).toMatch(/at .*uncaught\.mjs/);
  });

  test("in the light package leads to a manual that is there, or to the package's tracker", async () => {
    const folder = scratchFolder("light");
    spawnSync("tar", ["-xzf", "dist/cli.tgz", "-C", folder]);
    const options = { bin: `${folder}/package/bin/chunkscope.mjs`, env: withFault("thrown") };
    const manual = /in (\S+cli\.md)/.exec((await cli(analyze, options)).stderr)?.[1] ?? "";
    expect(manual).toContain(path.basename(folder));
    expect(fs.readFileSync(manual, "utf8")).toContain("## Reporting a fault");

    const manifest = JSON.parse(fs.readFileSync(`${folder}/package/package.json`, "utf8"));
    const bugs = { url: "https://example.test/issues" };
    fs.writeFileSync(`${folder}/package/package.json`, JSON.stringify({ ...manifest, bugs }));
    expect((await cli(analyze, options)).stderr).toContain("report it to https://example.test/issues\n");
  });
});

describe("output that cannot be written", () => {
  test.each([
    [[], 0],
    [["--config", `${root}/tight.json`], 1],
  ])("to closed pipes leaves the verdict of %j as it is", async (flags, status) => {
    const { child, closed } = launch([...analyze, ...flags]);
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await closed)[0]).toBe(status);
  });

  test.runIf(fs.existsSync("/dev/full"))("to a full disk is said, and is no fault to report", () => {
    const full = fs.openSync("/dev/full", "w");
    onTestFinished(() => fs.closeSync(full));
    const { status, stderr } = spawnSync(process.execPath, [BIN, ...analyze], { stdio: ["ignore", full, "pipe"] });
    expect(status).toBe(2);
    expect(linesOf(String(stderr))).toEqual([expect.stringContaining("no space left on device")]);
  });
});

test("open prints only its own lines, and outlives a stray error", async () => {
  const { child, printed } = launch(["open", `${root}/dist`], { env: withFault("on-signal") });
  onTestFinished(async () => void (await stopProcess(child)));
  await until("the address", () => printed.stdout && printed.stderr);
  expect(printed).toEqual({
    stdout: expect.stringMatching(/^http:\S+\n$/),
    stderr: "Nothing is stored. Press Ctrl-C to stop.\n",
  });
  expect((await fetch(printed.stdout)).ok).toBe(true);
  child.kill("SIGUSR2");
  await until("the errors", () => printed.stderr.includes("left alone"));
  expect((await fetch(printed.stdout)).ok).toBe(true);
  expect(linesOf(printed.stderr)).toHaveLength(5);
});

test("serve prints only its own lines, and logs a stray error", async () => {
  const server = await startServer({ env: withFault("on-signal") });
  onTestFinished(server.dispose);
  expect(server.printed.stdout).toMatch(/^\s*Chunkscope is running at/);
  expect((await fetch(server.url)).ok).toBe(true);
  server.child.kill("SIGUSR2");
  await until("the errors", () => server.printed.stdout.includes("left alone"));
  expect(server.printed.stdout).toMatch(/^\{.*no such thing.*on-signal\.mjs.*\}$/m);
  expect((await server.fetch("/health")).ok).toBe(true);
  expect(server.printed.stderr).toBe("");
});

test("a build step's output is shown only if it fails", () => {
  const step = (code: string) => `
    const { runSteps } = await import(${JSON.stringify(pathToFileURL("scripts/build-steps.ts"))});
    const { runQuietly } = await import(${JSON.stringify(pathToFileURL("scripts/run.ts"))});
    const step = { name: "x", inputs: [], output: "none", run: () => runQuietly(["-e", ${JSON.stringify(code)}]) };
    await runSteps([step, step]);`;
  const cwd = writeFiles(scratchFolder("steps"), {
    "scripts/build-steps.ts": "",
    "build.mjs": step("console.log('Route table'); console.error('Compiled')"),
  });
  const tsx = path.resolve("node_modules/tsx/dist/cli.mjs");
  expect(spawnSync(process.execPath, [tsx, "build.mjs"], { cwd, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^Building Chunkscope.*\n$/),
  });
  expect(() => runQuietly(["-e", "console.log(6 * 7); process.exit(3)"])).toThrow(/^42\n[^]*status 3/);
});
