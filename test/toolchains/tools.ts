// The frameworks that `npm run test:toolchains` tries. Each has an app of its name in apps/.

export interface Output {
  /** The folder that `analyze` is given. */
  folder: string;
  /** A command of an installed package, and what it finds in its environment. */
  build: string;
  env?: Record<string, string>;
  /** The arguments of Node that start its server, or else the folder to serve, with the page for unknown paths. */
  serve: string[] | { folder: string; fallback?: string };
}

export interface Tool {
  /** The framework comes first, as each later package has to fit the earlier ones. */
  packages: string[];
  /** A file of the framework that says which versions of the later packages it wants. */
  versionsIn?: string;
  /** What npm is to write into the app's package.json. */
  manifest?: object;
  /** Where the app expects its data modules. */
  lib: string;
  base: string;
  /** By the path that is opened, the name of the entry that `analyze` must give for it. */
  routes: Record<string, string>;
  outputs: Output[];
  /** For code that no browser runs: `what-if` is held to a build in which the module is empty. */
  rebuild?: { build: string; module: string };
}

/** An app of one page has one entry, which may be named after its script. */
export const ANY_ENTRY = "*";

const ES_MODULE = { type: "module" };
const STATIC = { STATIC: "1" };
const named = (...paths: string[]): Record<string, string> => Object.fromEntries(paths.map((path) => [path, path]));
const NEXT_START = ["node_modules/next/dist/bin/next", "start", "--hostname", "127.0.0.1"];
// The first releases of Astro 6 claim to run on Node 20, and then refuse to. Its integrations do not say which they need.
const IS_NODE_20 = process.version.startsWith("v20.");
const ASTRO = ["astro", "@astrojs/node", "@astrojs/react", "@astrojs/preact"];
const ASTRO_5 = ["astro@5", "@astrojs/node@9", "@astrojs/react@4", "@astrojs/preact@4"];

export const TOOLS: Record<string, Tool> = {
  next: {
    packages: ["next", "react", "react-dom"],
    lib: "lib",
    base: "/shop",
    routes: { ...named("/", "/staff"), "/trips/rome": "/trips/[city]" },
    outputs: [
      { folder: "turbopack", build: "next build", env: { DIST: "turbopack" }, serve: NEXT_START },
      { folder: "webpack", build: "next build --webpack", env: { DIST: "webpack" }, serve: NEXT_START },
      { folder: "out", build: "next build", env: STATIC, serve: { folder: "out" } },
    ],
  },
  nuxt: {
    packages: ["nuxt"],
    manifest: ES_MODULE,
    lib: "app/lib",
    base: "/shop",
    routes: { ...named("/", "/admin", "/bare", "/trips"), "/trips/rome": "/trips/:city()" },
    outputs: [
      { folder: "out-node", build: "nuxt build", serve: ["out-node/server/index.mjs"] },
      {
        folder: "out-static",
        build: "nuxt generate",
        env: STATIC,
        serve: { folder: "out-static/public", fallback: "200.html" },
      },
    ],
  },
  sveltekit: {
    packages: [
      "@sveltejs/kit",
      "@sveltejs/adapter-node",
      "@sveltejs/adapter-static",
      "@sveltejs/vite-plugin-svelte",
      "svelte",
      "vite",
    ],
    manifest: ES_MODULE,
    lib: "src/lib",
    base: "/shop",
    routes: { ...named("/", "/about"), "/trips/rome": "/(travel)/trips/[city]" },
    outputs: [
      { folder: "out-node", build: "vite build", serve: ["out-node/index.js"] },
      { folder: "out-static", build: "vite build", env: STATIC, serve: { folder: "out-static", fallback: "200.html" } },
    ],
  },
  "react-router": {
    packages: [
      "@react-router/dev",
      "@react-router/node",
      "@react-router/serve",
      "react-router",
      "react",
      "react-dom",
      "isbot",
      "vite",
    ],
    manifest: ES_MODULE,
    lib: "app/lib",
    base: "/shop",
    routes: { ...named("/", "/trips"), "/trips/rome": "/trips/:city" },
    outputs: [
      {
        folder: "build",
        build: "react-router build",
        serve: ["node_modules/.bin/react-router-serve", "build/server/index.js"],
      },
    ],
  },
  remix: {
    packages: [
      "@remix-run/dev",
      "@remix-run/node",
      "@remix-run/react",
      "@remix-run/serve",
      "react",
      "react-dom",
      "isbot",
      "vite",
    ],
    manifest: ES_MODULE,
    lib: "app/lib",
    base: "",
    routes: { ...named("/", "/trips"), "/trips/rome": "/trips/:city" },
    outputs: [
      { folder: "build", build: "remix vite:build", serve: ["node_modules/.bin/remix-serve", "build/server/index.js"] },
    ],
  },
  astro: {
    packages: [...(IS_NODE_20 ? ASTRO_5 : ASTRO), "preact", "react", "react-dom"],
    manifest: ES_MODULE,
    lib: "src/lib",
    base: "/shop",
    routes: { ...named("/", "/only", "/plain", "/about"), "/trips/rome": "/trips/[city]" },
    outputs: [
      { folder: "out-node", build: "astro build", serve: ["out-node/server/entry.mjs"] },
      { folder: "out-static", build: "astro build", env: STATIC, serve: { folder: "out-static" } },
    ],
  },
  "solid-start": {
    // SolidStart 1 does not declare which router it needs.
    packages: ["@solidjs/start", "@solidjs/router@0.15", "solid-js", "vinxi"],
    manifest: ES_MODULE,
    lib: "src/lib",
    base: "/shop",
    routes: { ...named("/", "/trips"), "/trips/rome": "/trips/:city" },
    outputs: [{ folder: ".output", build: "vinxi build", serve: [".output/server/index.mjs"] }],
  },
  angular: {
    packages: [
      "@angular/core",
      "@angular/build",
      "@angular/cli",
      "@angular/common",
      "@angular/compiler",
      "@angular/compiler-cli",
      "@angular/platform-browser",
      "@angular/router",
      "rxjs",
      "tslib",
      "typescript",
    ],
    lib: "src/lib",
    base: "/shop",
    routes: { "/": ANY_ENTRY },
    outputs: [{ folder: "out", build: "ng build --source-map --stats-json", serve: { folder: "out/browser" } }],
  },
  expo: {
    packages: ["expo", "react", "react-dom", "react-native", "react-native-web", "@expo/metro-runtime"],
    versionsIn: "node_modules/expo/bundledNativeModules.json",
    manifest: { main: "index.js" },
    lib: "lib",
    base: "",
    routes: { "/": ANY_ENTRY },
    outputs: [
      {
        folder: "web",
        build: "expo export --platform web --source-maps --max-workers 1 --output-dir web",
        serve: { folder: "web" },
      },
    ],
    rebuild: { build: "expo export --platform android --source-maps --max-workers 1 --output-dir", module: "trips.js" },
  },
};
