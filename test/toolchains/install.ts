import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import semver from "semver";
import type { Tool } from "./tools";

interface Release {
  name: string;
  version: string;
  engines?: { node?: string };
  peerDependencies?: Record<string, string>;
}

const STEP_LIMIT_MS = 15 * 60_000;
const DATA_MODULES = ["cities", "menu", "reviews", "rules", "sights", "staff"];

export const QUIET_ENV = {
  ...process.env,
  CI: "1",
  NO_COLOR: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  EXPO_NO_TELEMETRY: "1",
  EXPO_OFFLINE: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  NUXT_TELEMETRY_DISABLED: "1",
};

export async function runIn(cwd: string, [command, ...args]: string[], env: object = {}): Promise<string> {
  const options = { cwd, env: { ...QUIET_ENV, ...env }, timeout: STEP_LIMIT_MS, maxBuffer: 2 ** 28 };
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (error) {
    const { stdout, stderr } = error as { stdout: string; stderr: string };
    throw new Error(`${path.basename(command)} ${args.join(" ")} failed:\n${`${stdout}${stderr}`.slice(-2000)}`, {
      cause: error,
    });
  }
}

const accepts = (release: Release, peer: Release): boolean =>
  semver.satisfies(peer.version, release.peerDependencies?.[peer.name] ?? "*");

/** Newest first. */
async function releasesOf(spec: string, folder: string): Promise<Release[]> {
  const listed = await runIn(folder, ["npm", "view", spec, "name", "version", "engines", "peerDependencies", "--json"]);
  return [JSON.parse(listed) as Release | Release[]].flat().sort((a, b) => semver.rcompare(a.version, b.version));
}

/** The newest release that runs on this Node, and that fits the packages chosen before it, both ways. */
async function newestThatFits(wanted: string, chosen: Release[], folder: string): Promise<Release> {
  const newest = (await releasesOf(wanted.lastIndexOf("@") > 0 ? wanted : `${wanted}@>0.0.0`, folder))
    .filter(({ engines }) => semver.satisfies(process.version, engines?.node ?? "*"))
    .find((release) => chosen.every((earlier) => accepts(earlier, release) && accepts(release, earlier)));
  if (!newest) throw new Error(`No release of ${wanted} runs on Node ${process.version} and fits the other packages.`);
  return newest;
}

/** A framework may name a release that is not published yet. */
async function publishedOrLatest(name: string, range: string, folder: string): Promise<string> {
  const [release] = await releasesOf(`${name}@${range}`, folder).catch(() => []);
  return `${name}@${release?.version ?? "latest"}`;
}

/** Large enough that no bundler inlines it into another chunk, and with a call so that none folds it away. */
function dataModule(name: string): string {
  const items = Array.from({ length: 600 }, (_, index) => `${name} ${index * 7919}`);
  return `export const ${name} = ${JSON.stringify(items)}.map((item) => item.toUpperCase());\n`;
}

/** Copies the app into `folder` and installs its packages, unless they are there. Returns the framework's version. */
export async function install(name: string, tool: Tool, folder: string, version?: string): Promise<string> {
  fs.cpSync(path.join(import.meta.dirname, "apps", name), folder, { recursive: true });
  fs.mkdirSync(path.join(folder, tool.lib), { recursive: true });
  for (const data of DATA_MODULES) fs.writeFileSync(path.join(folder, tool.lib, `${data}.js`), dataModule(data));

  const read = (file: string) => JSON.parse(fs.readFileSync(path.join(folder, file), "utf8"));
  const add = (specs: string[]): Promise<string> =>
    runIn(folder, [
      "npm",
      "install",
      "--legacy-peer-deps",
      "--ignore-scripts",
      "--no-audit",
      "--no-fund",
      "--save-exact",
      ...specs,
    ]);
  const [newestFramework, ...others] = tool.packages;
  const framework = newestFramework.replace(/(?<=.)@.*/, "");
  if (!fs.existsSync(path.join(folder, "package-lock.json"))) {
    fs.writeFileSync(
      path.join(folder, "package.json"),
      JSON.stringify({ name: "shop", private: true, ...tool.manifest }),
    );
    // A version that is asked for is tried whatever Node it claims to need.
    const chosen = [
      version
        ? (await releasesOf(`${framework}@${version}`, folder))[0]
        : await newestThatFits(newestFramework, [], folder),
    ];
    for (const wanted of tool.versionsIn ? [] : others) chosen.push(await newestThatFits(wanted, chosen, folder));
    await add(chosen.map((release) => `${release.name}@${release.version}`));
    const versions = tool.versionsIn && read(tool.versionsIn);
    if (versions)
      await add(await Promise.all(others.map((other) => publishedOrLatest(other, versions[other], folder))));
  }
  return read("package.json").dependencies[framework];
}
