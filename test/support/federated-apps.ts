// Small federated apps, built by the real plugins. Each says which version of the package "kit" it got.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { scratchFolder } from "../../scripts/sample-apps";
import { buildWithWebpack, loadWebpack, writeFiles } from "./bundlers";

export const ORIGIN = "http://127.0.0.1";

export type Plugin = "webpack" | "rspack-v1" | "rspack" | "enhanced" | "vite" | "originjs" | "native";

export interface AppSpec {
  /** The version of kit that it has, and how it shares that. */
  kit?: string;
  shared?: Record<string, unknown>;
  /** It imports ./Panel of each, in turn. */
  remotes?: string[];
  /** In place of the usual source files. */
  files?: Record<string, string>;
  options?: Record<string, unknown>;
  config?: import("webpack").Configuration;
}

export const singleton = (kit: string, requiredVersion: string, more = {}): AppSpec => ({
  kit,
  shared: { singleton: true, requiredVersion, ...more },
});

export const plain = (kit: string, requiredVersion: string, more = {}) =>
  singleton(kit, requiredVersion, { singleton: false, ...more });

function sourcesOf(plugin: Plugin, name: string, { kit, remotes = [], files }: AppSpec) {
  const load = (remote: string) =>
    plugin === "native" ? `loadRemoteModule("${remote}", "./Panel")` : `import("${remote}/Panel")`;
  const start = 'import("./boot.js").catch(globalThis.done)';
  const addresses = JSON.stringify(Object.fromEntries(remotes.map((each) => [each, `/${each}/remoteEntry.json`])));
  const runtime = 'import { initFederation, loadRemoteModule } from "@softarc/native-federation-runtime";';
  return {
    "package.json": JSON.stringify({ name, type: "module", dependencies: kit ? { kit } : {} }),
    "index.html": '<!doctype html><head></head><body><script type="module" src="./src/main.js"></script></body>',
    "src/main.js": plugin === "native" ? `${runtime} initFederation(${addresses}).then(() => ${start});` : start,
    "src/boot.js": 'import { mount } from "./panel.js";\nmount().then(() => globalThis.done(), globalThis.done);',
    "src/panel.js": [
      plugin === "native" && remotes.length ? runtime : "",
      kit ? 'import { info } from "kit";' : "",
      "export async function mount() {",
      kit ? `  globalThis.seen("${name}", info.version);` : "",
      ...remotes.map((remote) => `  const ${remote} = await ${load(remote)};\n  await ${remote}.mount();`),
      "}",
    ].join("\n"),
    ...(kit && {
      "node_modules/kit/package.json": JSON.stringify({ name: "kit", version: kit, type: "module", main: "index.js" }),
      "node_modules/kit/index.js": `export const info = { version: "${kit}", id: Math.random() };`,
    }),
    ...files,
  };
}

/** The app called "host" has a page, and any other exposes ./Panel. Returns the output folder, which has no stats. */
export async function buildApp(plugin: Plugin, name: string, spec: AppSpec) {
  const root = writeFiles(scratchFolder(name), sourcesOf(plugin, name, spec));
  const options = {
    name,
    filename: "remoteEntry.js",
    ...(name !== "host" && { exposes: { "./Panel": "./src/panel.js" } }),
    shared: spec.shared ? { kit: spec.shared } : {},
  };
  if (plugin === "native") await buildNative(root, name, spec);
  else if (plugin === "vite" || plugin === "originjs") await buildVite(plugin, root, options, spec);
  else await buildWebpack(plugin, root, options, spec);
  return path.join(root, "dist");
}

const remotesOf = ({ remotes = [] }: AppSpec, addressOf: (name: string) => unknown) =>
  Object.fromEntries(remotes.map((name) => [name, addressOf(name)]));

async function buildWebpack(plugin: Plugin, root: string, options: { name: string }, spec: AppSpec) {
  const bundler = plugin.startsWith("rspack") ? "rspack" : "webpack";
  const { container } = await loadWebpack(bundler);
  const plugins =
    plugin === "enhanced" ? createRequire(import.meta.url)("@module-federation/enhanced/webpack") : container;
  const Federation = plugins[plugin === "rspack-v1" ? "ModuleFederationPluginV1" : "ModuleFederationPlugin"];
  const remotes = remotesOf(spec, (name) => `${name}@${ORIGIN}/${name}/remoteEntry.js`);
  const output = await buildWithWebpack(bundler, root, {
    ...spec.config,
    experiments: { ...spec.config?.experiments },
    // Terser takes seconds over the runtime that this plugin adds.
    optimization: { minimize: plugin !== "enhanced", ...spec.config?.optimization },
    output: { filename: "[name].js", uniqueName: options.name, ...spec.config?.output },
    plugins: [
      new Federation({
        ...options,
        remotes,
        ...(plugin === "enhanced" && { dts: false, manifest: false }),
        ...spec.options,
      }),
    ],
  });
  fs.rmSync(`${output}/stats.json`);
  if (options.name === "host") fs.writeFileSync(`${output}/index.html`, '<script defer src="main.js"></script>');
}

/** In a process of its own, as these plugins keep their state in their modules. */
async function buildVite(plugin: Plugin, root: string, options: { name: string }, spec: AppSpec) {
  const urlOf = (name: string) => import.meta.resolve(name);
  const isOfficial = plugin === "vite";
  const remotes = remotesOf(spec, (name) =>
    isOfficial
      ? { type: "module", name, entry: `${ORIGIN}/${name}/remoteEntry.js` }
      : `${ORIGIN}/${name}/assets/remoteEntry.js`,
  );
  const all = { ...options, ...(spec.remotes && { remotes }), dts: false, ...spec.options };
  // The other plugin looks for its placeholders in quotes that this version of Vite minifies away.
  const build = { target: "esnext", sourcemap: true, minify: isOfficial };
  const script = `
    import { build } from "${urlOf("vite")}";
    import ${isOfficial ? "{ federation }" : "federation"} from "${urlOf(isOfficial ? "@module-federation/vite" : "@originjs/vite-plugin-federation")}";
    const plugins = [federation(${JSON.stringify(all)})];
    await build({ configFile: false, base: "/${options.name}/", plugins, build: ${JSON.stringify(build)} });
    process.exit();`;
  await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
}

/** As Native Federation's builder does: each shared package and expose is a module, and a JSON file lists them. */
async function buildNative(root: string, name: string, { kit, shared }: AppSpec) {
  const isHost = name === "host";
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: {
      kit: "./node_modules/kit/index.js",
      ...(isHost ? { main: "src/main.js" } : { Panel: "src/panel.js" }),
    },
    outdir: "dist",
    external: ["kit"],
    nodePaths: [path.resolve("node_modules")],
    format: "esm",
    bundle: true,
    splitting: true,
    minify: true,
  });
  const shims = createRequire(import.meta.url).resolve("es-module-shims");
  writeFiles(`${root}/dist`, {
    "remoteEntry.json": JSON.stringify({
      name,
      shared: [{ packageName: "kit", outFileName: "kit.js", version: kit, ...shared }],
      exposes: isHost ? [] : [{ key: "./Panel", outFileName: "Panel.js" }],
    }),
    ...(isHost && {
      "shims.js": fs.readFileSync(shims, "utf8"),
      "index.html": `<script type="esms-options">{"shimMode":true}</script>
        <script src="shims.js"></script><script type="module-shim" src="main.js"></script>`,
    }),
  });
}
