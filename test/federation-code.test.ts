import fs from "node:fs";
import * as esbuild from "esbuild";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { federationApp } from "@/lib/api/federation-schemas";
import { federate } from "@/lib/federation/federate";
import type { FederationApp } from "@/lib/report/federation-app";
import { type AppSpec, buildApp, type Plugin, singleton } from "./support/federated-apps";
import { type Contents, contentsOf, reportOf } from "./support/fixtures";

const factsOf = async (contents: Contents) => (await reportOf(contents)).federation as FederationApp;
const build = async (plugin: Plugin, name: string, spec: AppSpec) => contentsOf(await buildApp(plugin, name, spec));
const textOf = (content: Contents[string]) => Buffer.from(content as Uint8Array).toString();

const PACKAGES = {
  lenient: { requiredVersion: "^1.2.0", strictVersion: false },
  strict: { requiredVersion: ">1.0.0 <=2.0.0 || ^4.0.0", strictVersion: true, shareScope: "next" },
  one: { requiredVersion: "~1.2.0", singleton: true, strictVersion: false },
  only: { requiredVersion: "1.2.3", singleton: true, strictVersion: true },
  any: { requiredVersion: false, singleton: true, strictVersion: false },
};

const everyOption = (config: AppSpec["config"]): AppSpec => ({
  remotes: ["pay"],
  options: { shared: PACKAGES },
  config,
  files: {
    ...Object.fromEntries(
      Object.keys(PACKAGES).flatMap((name) => [
        [`node_modules/${name}/package.json`, JSON.stringify({ name, version: "1.2.3" })],
        [`node_modules/${name}/index.js`, "module.exports = Math.random();"],
      ]),
    ),
    "src/panel.js": `${Object.keys(PACKAGES)
      .map((name) => `import "${name}";`)
      .join("")}
      import { Button } from "pay/Panel";
      export const mount = () => Button(); export default 1;`,
  },
});

test.each<[string, AppSpec["config"], boolean?]>([
  ["minified by Terser", {}],
  ["minified by esbuild", { optimization: { minimize: false } }, true],
  ["for ES5", { target: ["web", "es5"], optimization: { minimize: false } }],
  ["for development", { mode: "development", devtool: "eval", optimization: { minimize: false } }],
])("webpack's code gives the same facts when built %s", async (_, config, isMinifiedAfter) => {
  const contents = await build("webpack", "cart", everyOption(config));
  for (const path of isMinifiedAfter ? Object.keys(contents).filter((each) => each.endsWith(".js")) : [])
    contents[path] = esbuild.transformSync(textOf(contents[path]), { minify: true }).code;

  const facts = await factsOf(contents);
  expect(federationApp.parse(facts)).toEqual(facts);
  expect(facts).toMatchObject({
    name: "cart",
    rule: "webpack",
    container: { file: "remoteEntry.js", format: "script", global: "cart" },
    exposes: [{ name: "Panel", exports: ["default", "mount"] }],
    remotes: [{ name: "pay", loadsAs: "script", imports: [{ module: "Panel", names: [{ name: "Button" }] }] }],
  });
  expect(facts.gaps).toBeUndefined();
  for (const [name, options] of Object.entries(PACKAGES)) {
    expect(
      facts.shared.find((use) => use.name === name),
      name,
    ).toMatchObject({
      version: "1.2.3",
      scope: "shareScope" in options ? options.shareScope : "default",
      requiredVersion: options.requiredVersion || null,
      singleton: "singleton" in options,
      strictVersion: options.strictVersion,
    });
  }
});

let cart: Contents;
beforeAll(async () => {
  cart = await build("rspack-v1", "cart", singleton("3.0.0", "^3.0.0"));
});

async function findingsFor(plugin: Plugin, spec: AppSpec) {
  return federate([await factsOf(await build(plugin, "host", spec)), await factsOf(cart)]).findings;
}

test("a missing export is reported at its line, unless the code tests for it", async () => {
  const panel = `export async function mount() {
    const panel = await import("cart/Panel");
    if (panel.setup) panel.setup();
    panel.warm?.();
    (panel.show ?? panel.mount)();
    panel.render();
    globalThis.React.lazy(() => import("cart/Panel"));
  }`;
  const findings = await findingsFor("webpack", { remotes: ["cart"], files: { "src/panel.js": panel } });
  expect(findings).toMatchObject([
    { code: "missing-export", name: "render", source: "src/panel.js", line: 6 },
    { code: "missing-export", name: "default", source: "src/panel.js", line: 7 },
  ]);
});

test("a package that is needed before any async boundary is reported at its line", async () => {
  const spec = { ...singleton("3.0.0", "^3.0.0"), remotes: ["cart"], files: { "src/main.js": 'import "./boot.js";' } };
  expect(await findingsFor("rspack-v1", spec)).toMatchObject([
    { code: "no-async-boundary", source: "src/panel.js", line: 4 },
  ]);
});

test("remotes are read from registerRemotes, and what is known only at run time is said to be", async () => {
  const panel = `import { registerRemotes, loadRemote } from "@module-federation/runtime";
    export async function mount() {
      registerRemotes([{ name: "cart", entry: "/cart/remoteEntry.js" }]);
      registerRemotes(globalThis.more);
      await globalThis.dispatch("cart/add");
      await loadRemote("cart/Gone");
    }`;
  const findings = await findingsFor("rspack", { files: { "src/panel.js": panel } });
  expect(findings.filter(({ code }) => code !== "unused-expose")).toMatchObject([
    { code: "missing-expose", module: "Gone" },
    { code: "not-checked", message: expect.stringContaining("known only at run time") },
  ]);
});

test("a build that holds another app's folder is the outer app", async () => {
  const host = await buildApp("rspack-v1", "host", {
    remotes: ["cart"],
    config: { output: { filename: "static/js/[name].js" } },
  });
  fs.cpSync(await buildApp("rspack", "cart", singleton("3.0.0", "^3.0.0")), `${host}/cart`, { recursive: true });
  expect(await factsOf(await contentsOf(host))).toMatchObject({
    name: "host",
    exposes: [],
    shared: [],
    gaps: [expect.stringContaining("the files of cart/")],
  });
});

test("a container that cannot be parsed is named, and never sinks the build", async () => {
  const code = textOf(cart["remoteEntry.js"]);
  expect((await factsOf({ "remoteEntry.js": code.slice(0, -100) })).gaps).toEqual([
    "remoteEntry.js could not be parsed, being too large or not valid JavaScript.",
  ]);
  // Swapping one word for another mostly leaves code that parses, in shapes that no plugin writes.
  const words = code.split(/\b/);
  const places = words.flatMap((word, index) => (/^\w/.test(word) ? index : []));
  const swap = fc.tuple(fc.constantFrom(...places), fc.constantFrom("e", "t", "[]", "({})", "(()=>e)", '""', "0"));
  await fc.assert(
    fc.asyncProperty(fc.array(swap, { minLength: 1, maxLength: 3 }), async (swaps) => {
      const changed = [...words];
      for (const [index, word] of swaps) changed[index] = word;
      const { federation } = await reportOf({ "remoteEntry.js": changed.join("") });
      if (federation) federate([federationApp.parse(federation)]);
    }),
    { numRuns: 60 },
  );
});

test("code that only mentions the marks is no federation", async () => {
  const code = 'console.log("__FEDERATION__", "__federation_shared__", "does not exist in container", a.f.consumes);';
  expect((await reportOf({ "main.js": code })).federation).toBeUndefined();
});
