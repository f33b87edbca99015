// Small facts that users lean on, and that a slip of one character would break without any sum going wrong.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { diff } from "@/lib/exports";
import { federate } from "@/lib/federation/federate";
import type { FederationApp } from "@/lib/report/federation-app";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { bundleOf, chunk, codeOf, modulesOf, reportOf, sizesOf } from "./support/fixtures";
import { cli, cliJson } from "./support/server";

test("a module's gzip share is what it costs, not its part of the raw size", async () => {
  const noise = `a="${createHash("shake256", { outputLength: 3000 }).digest("base64")}";`;
  const report = await reportOf(chunk("app.js", ["src/noise.js", noise], ["src/ones.js", codeOf(noise.length)]));
  const shares = Object.fromEntries(modulesOf(report).map(({ path, gzip }) => [path, gzip]));
  expect(shares["src/noise.js"] / gzipSync(noise).length).toBeCloseTo(1, 1);
  expect(shares["src/ones.js"]).toBeLessThan(100);
});

test("a frame's column counts from 1, and a package's frame is a library's", async () => {
  // The middle source owns one column only, so a slip either way lands in a neighbour.
  const { code, map } = bundleOf(["../src/a.js", "a();"], ["../node_modules/x/i.js", "b"], ["../src/c.js", "();"]);
  const build = writeFiles(scratchFolder("contracts"), { "app.js": code, "app.js.map": JSON.stringify(map) });
  const stack = ["Error: boom", ...[4, 5, 6].map((column) => `    at f (http://localhost/app.js:1:${column})`)];
  const { frames } = await cliJson(["symbolicate", build], { input: stack.join("\n") });
  expect(frames).toMatchObject([
    { source: "src/a.js", isLibrary: false },
    { source: "node_modules/x/i.js", isLibrary: true },
    { source: "src/c.js", isLibrary: false },
  ]);
});

test("a file of the same name and size, with other content, is changed and downloaded again", async () => {
  const result = diff(
    await reportOf({ "app.js": "a=1;", "b.js": "b;" }),
    await reportOf({ "app.js": "a=2;", "b.js": "b;" }),
  );
  expect(Object.fromEntries(result.files.map(({ head, status }) => [head, status]))).toEqual({
    "app.js": "changed",
    "b.js": "unchanged",
  });
  expect(result.updateCost).toMatchObject({ files: 1, bytes: 4 });
});

test("--fail-on warning fails on an error too", async () => {
  const build = writeFiles(scratchFolder("contracts"), {
    "app.js": "a();\n//# sourceMappingURL=app.js.map",
    "app.js.map": '{"version":3,"sources":["a.js"],"mappings":"AA',
  });
  const { status, stdout } = await cli(["analyze", build, "--json", "--fail-on", "warning"]);
  expect(JSON.parse(stdout).findings).toMatchObject([{ severity: "error" }]);
  expect(status).toBe(1);
});

test("app.map is the map of app.js, with no comment or file field to say so", async () => {
  const { code, map } = bundleOf(["src/a.js", codeOf(50)]);
  const report = await reportOf({ "app.js": code, "app.map": map, "other.js": "b();" });
  expect(report.files.find(({ path }) => path === "app.js")?.map).toMatchObject({ path: "app.map", pairedBy: "name" });
  expect(sizesOf(report)).toEqual({ "src/a.js": 50 });
});

test.each([
  ["loaded-first", "18.2.0"],
  ["version-first", "18.3.1"],
] as const)("under %s, a host on 18.2.0 and its remote on 18.3.1 both run %s", (rule, version) => {
  const app = (name: string, offered: string, more: Partial<FederationApp>): FederationApp => ({
    name,
    rule,
    isNative: false,
    exposes: [],
    remotes: [],
    packages: [],
    shared: [
      {
        name: "react",
        scope: "default",
        version: offered,
        requiredVersion: "^18.0.0",
        singleton: true,
        eager: false,
        strictVersion: false,
        hasFallback: true,
        isCertain: true,
        bytes: 1000,
        gzip: 400,
      },
    ],
    ...more,
  });
  const { resolutions } = federate([
    app("shell", "18.2.0", {
      remotes: [{ alias: "pay", name: "pay", entry: null, modules: ["Pay"], areModulesCertain: true }],
    }),
    app("pay", "18.3.1", { exposes: [{ name: "Pay", files: [], bytes: 0, gzip: 0 }] }),
  ]);
  expect(resolutions).toMatchObject([
    { app: "shell", version },
    { app: "pay", version },
  ]);
});
