// How many real crashes are doubted with their own build, and how many are caught with another release's.
//   npx tsx bench/stacks.ts [--verbose]
// BENCH_FIREFOX, BENCH_JSC and BENCH_HERMES, the paths of Firefox, `jsc` and `hermes`, add those engines to Node and Chromium.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { BuildReader } from "../lib/analysis/build-reader";
import { analyzeBuild } from "../lib/cli/commands/analyze-build";
import { findBrowser } from "../lib/node/find-browser";
import { parseStack } from "../lib/symbolicate/parse-stack";
import { symbolicate, type Symbolication } from "../lib/symbolicate/symbolicate";
import { getOrCreate } from "../lib/util/collections";
import { formatShare } from "../lib/util/wording";
import {
  buildCrashes,
  CRASH_SETUPS,
  crashInNode,
  crashInPage,
  type CrashSetup,
  LATER_RELEASES,
  type Stacks,
} from "../test/support/crashes";

const { BENCH_JSC: JSC_PATH, BENCH_FIREFOX: FIREFOX_PATH, BENCH_HERMES: HERMES_PATH } = process.env;
const isVerbose = process.argv.includes("--verbose");
const MARK = "stacks: ";
const stacksIn = (output: string): Stacks =>
  JSON.parse(output.slice(output.indexOf(MARK) + MARK.length).split("\n")[0]);

function crashInJsc(folder: string): Stacks {
  const script = `var document = { createElement: () => ({ relList: { supports: () => true } }) };
    load("main.js"); crashed.then((stacks) => print("${MARK}" + JSON.stringify(stacks)))`;
  return stacksIn(execFileSync(JSC_PATH ?? "", ["-e", script], { cwd: folder, encoding: "utf8" }));
}

function crashInFirefox(folder: string): Stacks {
  const profile = path.dirname(folder);
  const page = path.join(profile, "firefox.html");
  fs.writeFileSync(path.join(profile, "user.js"), 'user_pref("browser.dom.window.dump.enabled", true);');
  fs.writeFileSync(
    page,
    `<script src="dist/main.js"></script>
    <script>crashed.then((stacks) => dump("${MARK}" + JSON.stringify(stacks) + "\\n"))</script>`,
  );
  const options = ["--headless", "--profile", profile, "--screenshot", `${page}.png`, `file://${page}`];
  return stacksIn(execFileSync(FIREFOX_PATH ?? "", options, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }));
}

/** A folder beside the build with its bytecode and both halves of the map, as React Native's build leaves them. */
function compile(folder: string): string {
  const bundle = path.join(`${folder}-hermes`, "index.android.bundle");
  fs.mkdirSync(path.dirname(bundle));
  const code = fs.readFileSync(path.join(folder, "main.js"), "utf8").replace(/\/\/# sourceMappingURL.*/, "");
  fs.writeFileSync(`${folder}.js`, `${code}\ncrashed.then(function (all) { print("${MARK}" + JSON.stringify(all)) })`);
  execFileSync(HERMES_PATH ?? "", ["-w", "-O", "-emit-binary", "-output-source-map", "-out", bundle, `${folder}.js`]);
  fs.renameSync(`${bundle}.map`, `${bundle}.compiler.map`);
  fs.copyFileSync(path.join(folder, "main.js.map"), `${bundle}.packager.map`);
  return path.dirname(bundle);
}

const crashInHermes = (folder: string): Stacks =>
  stacksIn(execFileSync(HERMES_PATH ?? "", ["-b", "index.android.bundle"], { cwd: folder, encoding: "utf8" }));

async function openBuild(folder: string): Promise<BuildReader> {
  const { report, files } = await analyzeBuild(folder);
  return new BuildReader(report, files);
}

const browser = await chromium.launch(await findBrowser());
const page = await browser.newPage();
type Engines = Record<string, (folder: string) => Stacks | Promise<Stacks>>;
const ENGINES: Engines = {
  Node: crashInNode,
  Chromium: (folder) => crashInPage(page, folder),
  ...(FIREFOX_PATH && { Firefox: crashInFirefox }),
  ...(JSC_PATH && { JavaScriptCore: crashInJsc }),
};

const isDoubted = ({ warnings }: Symbolication): boolean => warnings.some(({ code }) => code === "stack-mismatch");
const placesOf = ({ frames }: Symbolication): string =>
  frames.map(({ source, line, context }) => `${source} ${context?.lines[line - context.firstLine]}`).join();

const newCounts = () => ({ own: 0, doubted: 0, other: 0, caught: 0, misleading: 0, misleadingCaught: 0 });
const rows = new Map<string, ReturnType<typeof newCounts>>();

async function measure(setup: string, [folder, ...later]: string[], engines: Engines): Promise<void> {
  const own = await openBuild(folder);
  const others = await Promise.all(later.map(openBuild));

  for (const [engine, crash] of Object.entries(engines)) {
    const count = (field: keyof ReturnType<typeof newCounts>): void => {
      for (const name of [engine, "All"]) getOrCreate(rows, name, newCounts)[field]++;
    };
    for (const [kind, stack] of Object.entries(await crash(folder))) {
      if (!parseStack(stack).some(({ file }) => /main\.js$|\.bundle$/.test(file ?? ""))) continue;
      const truth = await symbolicate(own, stack);
      count("own");
      if (isDoubted(truth)) count("doubted");
      if (isDoubted(truth) && isVerbose) console.log(`doubted: ${setup}, ${folder}\n${stack}`);
      for (const other of others) {
        const result = await symbolicate(other, stack);
        count("other");
        if (isDoubted(result)) count("caught");
        // A release can leave a stack's frames where they were, and then nothing is wrong with the answer.
        if (placesOf(result) === placesOf(truth)) continue;
        count("misleading");
        if (isDoubted(result)) count("misleadingCaught");
        else if (isVerbose) console.log(`missed: ${setup}, ${engine}, ${kind}`);
      }
    }
  }
}

for (const setup of Object.keys(CRASH_SETUPS) as CrashSetup[]) {
  const folders = [];
  for (const release of ["first", ...LATER_RELEASES] as const) folders.push(await buildCrashes(setup, release));
  await measure(setup, folders, ENGINES);
  // The Hermes that runs on its own has no classes.
  if (HERMES_PATH && setup.endsWith("ES5")) await measure(setup, folders.map(compile), { Hermes: crashInHermes });
}
await browser.close();

console.log("| | Doubted with their own build | Caught with another | Of those that would mislead |");
console.log("| --- | --- | --- | --- |");
for (const [name, { own, doubted, other, caught, misleading, misleadingCaught }] of rows)
  console.log(
    `| ${name} | ${doubted} of ${own} | ${caught} of ${other} (${formatShare(caught, other)}) | ` +
      `${misleadingCaught} of ${misleading} (${formatShare(misleadingCaught, misleading)}) |`,
  );
