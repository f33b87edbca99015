import fs from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import type { Federation } from "../lib/federation/types";
import { type AppSpec, buildApp, ORIGIN, plain, type Plugin, singleton } from "../test/support/federated-apps";
import { cliJson } from "../test/support/server";

interface Scenario {
  plugins: Plugin[];
  apps: Record<string, AppSpec>;
  /** The errors and warnings to expect. */
  codes: string[];
  /** What Chromium throws. */
  error?: RegExp;
}

const hostOf = (spec: AppSpec, ...remotes: string[]): AppSpec => ({ ...spec, remotes });
const sound = singleton("3.0.0", "^3.0.0");
const host = hostOf(sound, "cart");

const PANEL_WITH_DEFAULT = `import { info } from "kit";
  export async function mount() { globalThis.seen("cart", info.version); }
  export default mount;`;

const SCENARIOS: Record<string, Scenario> = {
  "three versions of a package that is no singleton": {
    plugins: ["webpack", "rspack", "vite"],
    apps: {
      host: hostOf(plain("3.0.0", "^3.0.0"), "cart", "pay"),
      cart: plain("3.2.0", "^3.0.0"),
      pay: plain("4.0.0", "^4.0.0"),
    },
    codes: [],
  },
  "a remote's remote has the newest singleton": {
    plugins: ["enhanced"],
    apps: { host, cart: hostOf(singleton("3.1.0", "^3.0.0"), "pay"), pay: singleton("3.2.0", "^3.0.0") },
    codes: [],
  },
  "a remote needs the next major version": {
    plugins: ["originjs", "native"],
    apps: { host, cart: { ...singleton("4.0.0", "^4.0.0"), files: { "src/panel.js": PANEL_WITH_DEFAULT } } },
    codes: ["singleton-conflict"],
  },
  "import() hides the names of a module without a default export": {
    plugins: ["originjs"],
    apps: { host, cart: sound },
    codes: ["missing-export"],
    error: /is not a function/,
  },
  "webpack refuses a prerelease": {
    plugins: ["webpack"],
    apps: { host, cart: singleton("3.1.0-rc.1", "^3.0.0", { strictVersion: true }) },
    codes: ["strict-version", "singleton-conflict"],
    error: /Unsatisfied version/,
  },
  "the federation runtime takes a prerelease": {
    plugins: ["rspack"],
    apps: { host, cart: singleton("3.1.0-rc.1", "^3.0.0", { strictVersion: true }) },
    codes: [],
  },
  "an eager host does not wait for a newer version": {
    plugins: ["webpack"],
    apps: { host: hostOf(singleton("3.0.0", "^3.0.0", { eager: true }), "cart"), cart: singleton("3.2.0", "^3.0.0") },
    codes: [],
  },
  "no async boundary": {
    plugins: ["webpack", "rspack"],
    apps: { host: { ...host, files: { "src/main.js": 'import "./boot.js";' } }, cart: sound },
    codes: ["no-async-boundary"],
    error: /eager consumption|loadShareSync/,
  },
  "nobody provides a package": {
    plugins: ["rspack-v1"],
    apps: { host: { remotes: ["cart"] }, cart: singleton("3.0.0", "^3.0.0", { import: false }) },
    codes: ["shared-not-provided"],
    error: /doesn't exist in shared scope/,
  },
  "an export was renamed": {
    plugins: ["webpack", "vite"],
    apps: {
      host,
      cart: { ...sound, files: { "src/panel.js": 'import "kit"; export function render() {}', "src/main.js": "" } },
    },
    codes: ["missing-export"],
    error: /is not a function/,
  },
  "a key lacks its dot": {
    plugins: ["rspack"],
    apps: { host, cart: { ...sound, options: { exposes: { Panel: "./src/panel.js" } } } },
    codes: ["expose-key"],
    error: /does not exist in container/,
  },
  "a container has a runtime chunk": {
    plugins: ["rspack"],
    apps: { host, cart: { ...sound, config: { optimization: { runtimeChunk: "single" } } } },
    codes: ["container-needs-runtime"],
    error: /RUNTIME-00[18]/,
  },
  "a remote's public path is the root": {
    plugins: ["rspack-v1"],
    apps: { host, cart: { ...sound, config: { output: { publicPath: "/" } } } },
    codes: ["remote-public-path"],
    error: /Loading chunk/,
  },
  "a container has another global": {
    plugins: ["rspack-v1"],
    apps: { host, cart: { ...sound, options: { library: { type: "window", name: "trolley" } } } },
    codes: ["remote-name-mismatch"],
    error: /Loading script failed/,
  },
  "a module is loaded as a script": {
    plugins: ["webpack"],
    apps: {
      host,
      cart: {
        ...sound,
        options: { library: { type: "module" } },
        config: { experiments: { outputModule: true }, output: { module: true } },
      },
    },
    codes: ["remote-type-mismatch"],
    error: /Loading script failed|import\.meta|export/,
  },
};

/** Serves each app from /NAME/, and visits the host. */
async function visit(page: Page, folders: Record<string, string>) {
  await page.route("**/*", (route) => {
    const [, app, ...rest] = new URL(route.request().url()).pathname.split("/");
    const file = `${folders[app]}/${rest.join("/")}`;
    return route.fulfill(fs.existsSync(file) ? { path: file } : { status: 404 });
  });
  await page.addInitScript(`
    const versions = {};
    globalThis.seen = (app, version) => (versions[app] = version);
    globalThis.outcome = new Promise((resolve) => {
      globalThis.done = (error) => resolve({ versions, error: error?.message ?? null });
      addEventListener("error", globalThis.done);
    });`);
  await page.goto(`${ORIGIN}/host/index.html`);
  return page.evaluate<{ versions: Record<string, string>; error: string | null }>("globalThis.outcome");
}

async function buildAll(plugin: Plugin, apps: Record<string, AppSpec>) {
  const folders: Record<string, string> = {};
  for (const [name, spec] of Object.entries(apps)) folders[name] = await buildApp(plugin, name, spec);
  return folders;
}

const loudCodesOf = ({ findings }: Federation) =>
  findings.filter(({ severity }) => severity !== "info").map(({ code }) => code);

for (const [title, { plugins, apps, codes, error }] of Object.entries(SCENARIOS)) {
  for (const plugin of plugins) {
    test(`${plugin}: ${title}`, async ({ page }) => {
      const folders = await buildAll(plugin, apps);
      const real = await visit(page, folders);
      const graph: Federation = await cliJson(["federation", ...Object.values(folders)]);

      expect(real.error ?? "none").toMatch(error ?? /^none$/);
      expect(loudCodesOf(graph)).toEqual(codes);
      const folderOf = (app: string) => graph.apps.find(({ name }) => name === app)?.build;
      const predicted = new Map(graph.resolutions.map(({ app, version }) => [folderOf(app), version]));
      for (const [app, version] of Object.entries(real.versions))
        expect(predicted.get(folders[app]), app).toBe(version);
      if (!error) expect(Object.keys(real.versions)).toEqual(Object.keys(apps));
    });
  }
}

test("of two remotes with one chunk-loading global, one runs in place of the other", async ({ page }) => {
  const twin = { ...sound, config: { output: { uniqueName: "app" } } };
  const folders = await buildAll("webpack", { host: hostOf(sound, "cart", "pay"), cart: twin, pay: twin });
  expect((await visit(page, folders)).versions).toEqual({ host: "3.0.0", cart: "3.0.0" });
  expect((await cliJson(["federation", ...Object.values(folders)])).findings).toMatchObject([
    { code: "chunk-global-clash", severity: "error", app: "pay", remote: "cart" },
  ]);
});

test("a remote that does not share a singleton runs its own copy", async ({ page }) => {
  const folders = await buildAll("rspack", { host, cart: { kit: "3.0.1" } });
  expect((await visit(page, folders)).versions).toEqual({ host: "3.0.0", cart: "3.0.1" });
  expect(loudCodesOf(await cliJson(["federation", ...Object.values(folders)]))).toEqual(["singleton-not-shared"]);
});
