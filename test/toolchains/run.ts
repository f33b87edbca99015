// npm run test:toolchains -- [TOOL[@VERSION]…] [--keep FOLDER] [--build-only]
// Builds an app of ours with the newest release of each framework, and holds what Chunkscope says of the build to
// what Chromium loads from it. With --keep, a second run uses the packages and builds of the first.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import type { Report } from "../../lib/report/types";
import { install, runIn } from "./install";
import { serve } from "./serve";
import { ANY_ENTRY, type Output, type Tool, TOOLS } from "./tools";

const COMMAND = path.join(import.meta.dirname, "../../bin/chunkscope.mjs");
// Findings that say that Chunkscope could not read what the tool wrote.
const MISREADINGS = ["manifest-invalid", "map-invalid", "map-mismatch", "binary-unreadable", "coverage-unmatched"];
const MOST_FORECAST_ERROR = 0.05;

const { values: flags, positionals } = parseArgs({
  options: { keep: { type: "string" }, "build-only": { type: "boolean" } },
  allowPositionals: true,
});

const chunkscope = (folder: string, ...args: string[]): Promise<string> =>
  runIn(folder, [process.execPath, COMMAND, ...args]);
const analyze = async (folder: string, build: string): Promise<Report> =>
  JSON.parse(await chunkscope(folder, "analyze", build, "--json"));

async function build(folder: string, output: string, command: string, env?: object): Promise<void> {
  const finished = path.join(folder, `${output}.built`);
  if (fs.existsSync(finished)) return;
  const [name, ...args] = command.split(" ");
  await runIn(folder, [path.join(folder, "node_modules/.bin", name), ...args], env);
  fs.writeFileSync(finished, "");
}

const misreadingsOf = ({ findings }: Report): string[] =>
  findings.filter(({ code }) => MISREADINGS.includes(code)).map(({ message }) => message);

async function compareWithBrowser(tool: Tool, output: Output, folder: string): Promise<string[]> {
  const measuredIn = `${output.folder}.measured`;
  const served = await serve(output, folder, tool.base);
  try {
    const urls = Object.keys(tool.routes).map((route) => served.origin + tool.base + route);
    await chunkscope(folder, "measure", ...urls, "--out", measuredIn, "--maps", output.folder, "--timeout", "120");
  } finally {
    served.stop();
  }

  const [predicted, measured] = [await analyze(folder, output.folder), await analyze(folder, measuredIn)];
  const faults = [...misreadingsOf(predicted), ...misreadingsOf(measured)];
  if (!measured.files.some(({ modules }) => modules.some(({ path }) => /\blib\/(menu|cities)\.js$/.test(path))))
    faults.push("No map led from the measured files to the app's modules.");
  for (const [route, name] of Object.entries(tool.routes)) {
    // A static export knows a page only by the path that it was rendered for.
    const entry = predicted.entries.find((each) => name === ANY_ENTRY || [name, route].includes(each.name));
    if (!entry) {
      faults.push(`There is no entry ${name}, only ${predicted.entries.map((each) => each.name).join(", ")}.`);
      continue;
    }
    const page = measured.entries.find((each) => each.name === tool.base + route);
    const [said, loaded] = [entry, page].map((each) => each?.initialFiles.map((file) => path.basename(file)) ?? []);
    for (const file of loaded) if (!said.includes(file)) faults.push(`${route} loads ${file}, which its entry lacks.`);
    for (const file of said) if (!loaded.includes(file)) faults.push(`${route} does not load ${file}.`);
  }
  return faults;
}

async function compareWithRebuild(module: string, folder: string): Promise<string[]> {
  const [whole, without] = [await analyze(folder, "whole"), await analyze(folder, "without")];
  const forecast = JSON.parse(await chunkscope(folder, "what-if", "whole", "--remove", module, "--json"));
  const [said, real] = [-forecast.totals.bytes.delta, whole.totals.bytes - without.totals.bytes];
  console.log(`  without ${module}: ${said} B forecast, ${real} B saved`);
  const isClose = real > 0 && Math.abs(said - real) <= MOST_FORECAST_ERROR * real;
  return [...misreadingsOf(whole), ...(isClose ? [] : ["The forecast is too far from the rebuild."])];
}

async function faultsOf(name: string, version: string | undefined, folder: string): Promise<string[]> {
  const tool = TOOLS[name];
  console.log(`${name} ${await install(name, tool, folder, version)}`);
  for (const output of tool.outputs) await build(folder, output.folder, output.build, output.env);
  if (tool.rebuild) {
    await build(folder, "whole", `${tool.rebuild.build} whole`);
    fs.writeFileSync(path.join(folder, tool.rebuild.module), "");
    await build(folder, "without", `${tool.rebuild.build} without`);
  }
  if (flags["build-only"]) return [];

  const faults = tool.rebuild ? await compareWithRebuild(tool.rebuild.module, folder) : [];
  for (const output of tool.outputs)
    for (const fault of await compareWithBrowser(tool, output, folder)) faults.push(`${output.folder}: ${fault}`);
  return faults;
}

const wanted = (positionals.length ? positionals : Object.keys(TOOLS)).map((each) => each.split("@"));
const unknown = wanted.map(([name]) => name).find((name) => !Object.hasOwn(TOOLS, name));
if (unknown) throw new Error(`There is no tool ${unknown}. There are ${Object.keys(TOOLS).join(", ")}.`);

for (const [name, version] of wanted) {
  const folder = flags.keep
    ? path.resolve(flags.keep, name + (version ?? ""))
    : fs.mkdtempSync(path.join(os.tmpdir(), `chunkscope-${name}-`));
  const faults = await faultsOf(name, version, folder).catch((error: Error) => [error.message]);
  if (!flags.keep) fs.rmSync(folder, { recursive: true, force: true });
  for (const fault of faults) console.log(`  ${fault}`);
  console.log(`  ${name} ${faults.length ? "FAILED" : "ok"}`);
  if (faults.length) process.exitCode = 1;
}
