import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { BuildOptions } from "esbuild";
import { showProgress } from "../lib/cli/io/output";
import { runQuietly } from "./run";

const STAMPS = "node_modules/.cache/chunkscope";

export interface Step {
  name: string;
  inputs: string[];
  output: string;
  run(): void | Promise<void>;
}

/** The command line, the server's threads and the exports. Code splitting keeps each command to the modules that it needs. */
export const NODE_BUNDLE: BuildOptions = {
  entryPoints: {
    cli: "lib/cli/main.ts",
    "measuring-thread": "workers/measuring-thread.ts",
    "server-thread": "workers/server-thread.ts",
    index: "lib/exports/index.ts",
    client: "lib/exports/client.ts",
    plugin: "lib/exports/plugin.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  platform: "node",
  target: "node20",
  format: "esm",
  packages: "external",
  logLevel: "warning",
};

export const prismaClient: Step = {
  name: "the database client",
  inputs: ["prisma/schema.prisma"],
  output: "lib/server/generated/client.ts",
  // `generate` would download an engine that it never runs, unless told of some file in its place.
  run: () =>
    runQuietly(["node_modules/prisma/build/index.js", "generate", "--no-hints"], {
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    }),
};

export const kernels: Step = {
  name: "the WebAssembly",
  inputs: ["assembly", "scripts/build-kernels.ts"],
  output: "lib/kernels/generated/binary.ts",
  run: async () => (await import("./build-kernels")).buildKernels(kernels.output),
};

export const commandLine: Step = {
  name: "the command line",
  inputs: ["lib", "workers", "package.json", "scripts/quick-bundle.ts", "scripts/licences.ts"],
  output: "dist/cli.js",
  async run() {
    fs.rmSync("dist", { recursive: true, force: true });
    const { build } = await import("esbuild");
    // Sharing code with the commands would split the library into dozens of files, and each takes time to import.
    const { index, ...others } = NODE_BUNDLE.entryPoints as Record<string, string>;
    await build({ ...NODE_BUNDLE, entryPoints: others });
    await build({ ...NODE_BUNDLE, entryPoints: { index }, chunkNames: "library/[name]-[hash]" });
    await (await import("./quick-bundle")).buildQuickBundle();
  },
};

export const standalone: Step = {
  name: "the HTML report",
  inputs: ["app/globals.css", "components", "lib", "scripts/build-standalone.ts"],
  output: "dist/standalone.js",
  run: async () => (await import("./build-standalone")).buildStandalone(),
};

export const types: Step = {
  name: "the types",
  inputs: ["lib", "scripts/write-types.ts"],
  output: "dist/types",
  run: async () => (await import("./write-types")).writeTypes("dist/types"),
};

export const lightPackage: Step = {
  name: "the light package",
  inputs: [...commandLine.inputs, ...standalone.inputs, ...types.inputs, "scripts/light-package.ts", "docs/cli.md"],
  output: "dist/cli.tgz",
  run: async () => (await import("./light-package")).packLightPackage(NODE_BUNDLE, "dist/cli.tgz"),
};

export const sample: Step = {
  name: "the sample",
  inputs: ["sample", "scripts/build-sample.ts", "scripts/sample-apps.ts", "scripts/sample-federation.ts"],
  output: "public/sample",
  run: async () => (await import("./build-sample")).buildSample("public/sample"),
};

export const pages: Step = {
  name: "the pages",
  inputs: ["app", "components", "lib", "workers", "next.config.mjs"],
  output: ".next/BUILD_ID",
  run: () => runQuietly(["node_modules/next/dist/bin/next", "build"]),
};

function fingerprint(inputs: string[]): string {
  const hash = createHash("sha256");
  const add = (location: string): void => {
    if (fs.statSync(location).isDirectory())
      for (const name of fs.readdirSync(location).sort()) add(path.join(location, name));
    else if (!location.endsWith(".test.ts")) hash.update(location).update(fs.readFileSync(location));
  };
  [...inputs, "scripts/build-steps.ts", ...["package-lock.json"].filter(fs.existsSync)].forEach(add);
  return hash.digest("hex");
}

/** Runs the steps whose inputs have changed since they last ran. It prints one line, unless a step fails. */
export async function runSteps(steps: Step[]): Promise<void> {
  fs.mkdirSync(STAMPS, { recursive: true });
  let hasBegun = false;
  for (const step of steps) {
    const stamp = path.join(STAMPS, step.output.replace(/\W/g, "-"));
    const current = fingerprint(step.inputs);
    if (fs.existsSync(step.output) && fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === current) continue;
    if (!hasBegun) console.error("Building Chunkscope, which takes a minute or two the first time…");
    hasBegun = true;
    showProgress(`  ${step.name}… `);
    fs.rmSync(stamp, { force: true });
    await step.run();
    showProgress("");
    fs.writeFileSync(stamp, current);
  }
}
