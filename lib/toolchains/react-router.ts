import { asFields, asText, asTexts, fieldOf, type Fields, type Value } from "../formats/static-value";
import { baseName, joinPath } from "../util/paths";
import type { Build } from "./build";
import type { BuildFacts, DeclaredEntry } from "./build-facts";
import { folderHolding, joinRoute, placeBelow, route, routesFrom } from "./routes";
import { BROWSER, SERVER, type Toolchain } from "./toolchain";

const MANIFEST_NAME = /(^|\/)manifest-\w+\.js$/;
const MANIFEST_OPENING = /^window\.__(reactRouter|remix)Manifest\s*=/;
const EXPORTS_LINKS = /[\s{,]links\s*[,}]|export (const|function) links\b/;
const STYLE_URL = /["'`]((?:https?:\/)?\/[^"'`\s]{1,500}\.css)["'`]/g;
// With `splitRouteModules`, these parts of a route are files of their own. The browser fetches each at start.
const MODULE_FIELDS = [
  "module",
  "clientActionModule",
  "clientLoaderModule",
  "clientMiddlewareModule",
  "hydrateFallbackModule",
];

/** React Router as a framework, and Remix, which it grew out of. Both describe their routes in a script for browsers. */
export const reactRouter: Toolchain = {
  async survey(build) {
    const path = await build.firstHolding(build.find(MANIFEST_NAME), MANIFEST_OPENING);
    if (!path) return null;
    const root = folderHolding("client", path);
    return {
      placeOf: placeBelow(root === null ? [] : [root], { client: BROWSER, server: SERVER }),
      facts: await readRoutes(build, path, root),
    };
  },
};

async function readRoutes(build: Build, path: string, root: string | null): Promise<BuildFacts[]> {
  const manifest = await build.readScript(path, (script) => script.objectsWith("entry", "routes")[0]);
  if (!manifest) return [];
  const shell = [...filesOf(manifest.entry), ...((await isLoadedWhole(build, path, root)) ? [`/${path}`] : [])];
  const routes = Object.values(asFields(manifest.routes)).map(asFields);
  const modules = await readModules(build, routes, path);
  const linked = new Map(routes.map((each) => [each, linkedStylesIn(modules.get(each.module))]));

  const entries = new Map<string, DeclaredEntry>();
  // An index route has its parent's path and is what shows there, so it comes last and takes the name.
  for (const leaf of routes.toSorted((a, b) => Number(a.index === true) - Number(b.index === true))) {
    const isLayoutOnly = !leaf.path && !leaf.index;
    if (isLayoutOnly || isResourceRoute(modules.get(leaf.module))) continue;
    const lineage = lineageOf(leaf, manifest.routes);
    const name = lineage.reduce((parent, each) => joinRoute(parent, asText(each.path) ?? ""), "/");
    entries.set(
      name,
      route(name, [...shell, ...lineage.flatMap((each) => [...filesOf(each), ...(linked.get(each) ?? [])])]),
    );
  }
  return [{ ...routesFrom(path, [...entries.values()]), readyMade: [baseName(path)] }];
}

function filesOf(part: Value): string[] {
  const fields = asFields(part);
  return [
    ...MODULE_FIELDS.flatMap((field) => asText(fields[field]) ?? []),
    ...asTexts(fields.imports),
    ...asTexts(fields.css),
  ];
}

/** From the root route down. */
function lineageOf(leaf: Fields, routes: Value): Fields[] {
  const lineage = new Set([leaf]);
  for (const each of lineage) {
    const parent = fieldOf(routes, asText(each.parentId) ?? "");
    if (parent) lineage.add(asFields(parent));
  }
  return [...lineage].reverse();
}

/** By its URL, the text of each route's script. */
async function readModules(build: Build, routes: Fields[], manifestPath: string): Promise<Map<Value, string>> {
  const texts = new Map<Value, string>();
  for (const { module } of routes) {
    const script = build.resolve(asText(module) ?? "", manifestPath);
    if (script) texts.set(module, await build.text(script));
  }
  return texts;
}

/** A route that only answers requests renders no page, and its script for browsers is empty. */
const isResourceRoute = (code: string | undefined): boolean => code !== undefined && !code.includes("export");

/** A style sheet that is imported with `?url` and returned from `links` is in no manifest. */
function linkedStylesIn(code: string = ""): string[] {
  return EXPORTS_LINKS.test(code) ? [...code.matchAll(STYLE_URL)].map(([, url]) => url) : [];
}

/** With lazy route discovery, a page holds its own part of the manifest and never loads the file. */
async function isLoadedWhole(build: Build, path: string, root: string | null): Promise<boolean> {
  const isRemix = (await build.text(path)).startsWith("window.__remix");
  const server =
    root === null
      ? undefined
      : ["index.js", "index.mjs"].map((name) => joinPath(root, "server", name)).find((each) => build.has(each));
  if (!server) return isRemix || build.find(/(^|\/)(index|__spa-fallback)\.html$/).length > 0;
  const isLazy = await build.readScript(server, (script) => {
    if (isRemix) return fieldOf(script.exported("future"), "v3_lazyRouteDiscovery") === true;
    return fieldOf(script.exported("routeDiscovery"), "mode") !== "initial";
  });
  return !isLazy;
}
