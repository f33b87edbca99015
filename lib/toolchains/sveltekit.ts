import type { StaticScript } from "../formats/static-script";
import { asFields, asList, asText, isFields, loadedBy, type Value } from "../formats/static-value";
import { getOrCreate } from "../util/collections";
import { joinPath } from "../util/paths";
import { type Build, ManifestError } from "./build";
import type { BuildFacts } from "./build-facts";
import { folderHolding, placeBelow, resolvedFrom, route, routeOfPage, routesFrom } from "./routes";
import { BROWSER, SERVER, type Toolchain } from "./toolchain";

// The folder above `immutable` is `_app` unless `appDir` renames it.
const APP_SCRIPT = /(^|\/)immutable\/entry\/app\.[^/]+\.m?js$/;
const START_SCRIPT = /(^|\/)immutable\/entry\/start\.[^/]+\.m?js$/;
const BUNDLE_SCRIPT = /(^|\/)immutable\/bundle\.[^/]+\.m?js$/;
// An adapter that bundles the server again makes it a chunk: "server/chunks/manifest.js-HASH.js".
const SERVER_MANIFEST = /(^|\/)manifest(\.js)?(-[\w-]{8})?\.js$/;
const PARAMETER = /\[+[^\]]*\]+/g;
const ROUTE_GROUP = /\/\([^/]*\)(?=\/|$)/g;
// Every page starts with the root layout and the root error page, in case its own loading fails.
const ROOT_NODES = [0, 1];

export const svelteKit: Toolchain = {
  async survey(build) {
    const [app] = build.find(APP_SCRIPT);
    if (!app && !build.find(BUNDLE_SCRIPT).length) return null;
    const manifest = await build.firstHolding(build.find(SERVER_MANIFEST), /\bappPath\b/);
    const facts = [
      app && (await readBrowserRoutes(build, app, manifest !== undefined)),
      manifest && (await readServerRoutes(build, manifest)),
    ];
    // The Node adapter writes its own scripts beside `client/`, `prerendered/` and `server/`.
    const roots = [folderHolding("server", manifest)].filter((root) => root !== null);
    const withClient = roots.filter((root) => build.hasFolder(joinPath(root, "client")));
    return {
      placeOf: placeBelow(withClient, { client: BROWSER, prerendered: BROWSER }, SERVER),
      facts: facts.filter((each) => typeof each === "object"),
    };
  },
};

/** The app's script exports `nodes`, a loader for each layout and page, and a `dictionary` of `[page, layouts, errors]` by route. */
async function readBrowserRoutes(build: Build, app: string, hasServer: boolean): Promise<BuildFacts | undefined> {
  const { preloadsIn } = await import("./vite/preloads");
  const shell = [app, ...build.find(START_SCRIPT)].map((path) => `/${path}`);
  const pages = build.find(/\.html$/).map(routeOfPage);
  const isPrerendered = pageFinder(pages);
  return build.readScript(app, (script) => {
    if (!isFields(script.exported("dictionary"))) throw new ManifestError("it exports no dictionary of routes");
    const withPreloads = preloadsIn(script, app);
    const nodes = asList(script.exported("nodes"));
    // The number of a node that also has a server load is written as its complement.
    const filesOf = (id: Value): string[] =>
      typeof id === "number" ? withPreloads(loadedBy(nodes[id < 0 ? ~id : id])) : [];
    const routes = Object.entries(asFields(script.exported("dictionary"))).map(([name, row]) => {
      const [page, layouts, errors] = asList(row);
      // Where a fallback page renders the route in the browser, its error pages are fetched along with it.
      const inBrowser = hasServer || !pages.length || isPrerendered(name) ? [] : asList(errors);
      return route(name, [...shell, ...[...ROOT_NODES, ...asList(layouts), ...inBrowser, page].flatMap(filesOf)]);
    });
    return routesFrom(app, routes);
  });
}

/** Tells whether some page is a route's, with any values for its parameters. A page may lie below a base path. */
function pageFinder(pages: string[]): (name: string) => boolean {
  const backwards = (path: string): string[] => path.split("/").filter(Boolean).reverse();
  // Routes of one pattern, such as "a word, then a parameter", share a set of the pages' endings in that pattern.
  const endingsByPattern = new Map<string, Set<string>>();
  return (name) => {
    const wanted = backwards(name.replace(ROUTE_GROUP, "").replace(PARAMETER, "[]"));
    const isParameter = wanted.map((segment) => segment.includes("[]"));
    const endingOf = (segments: string[]): string =>
      segments
        .slice(0, wanted.length)
        .map((segment, index) => (isParameter[index] ? "[]" : segment))
        .join("/");
    const endings = getOrCreate(
      endingsByPattern,
      isParameter.join(),
      () => new Set(pages.map(backwards).map(endingOf)),
    );
    return endings.has(endingOf(wanted));
  };
}

async function readServerRoutes(build: Build, path: string): Promise<BuildFacts | undefined> {
  const read = (script: StaticScript): Value => script.objectsWith("nodes", "routes")[0];
  const { nodes, routes } = asFields(await build.readScript(path, read));
  const filesOfNodes: string[][] = [];
  for (const loader of asList(nodes)) {
    const [node = ""] = resolvedFrom(path, loadedBy(loader));
    // A node loads its component with an import() of its own.
    const imports = await build.importsOf(node.slice(1));
    filesOfNodes.push([node, ...imports.map(({ specifier }) => `/${specifier}`)]);
  }
  const entries = asList(routes).map((row) => {
    const { id, page, endpoint } = asFields(row);
    const { layouts, leaf } = asFields(page);
    const ofPage = [...asList(layouts), leaf].flatMap((node) =>
      typeof node === "number" ? (filesOfNodes[node] ?? []) : [],
    );
    return route(asText(id) ?? "", [...ofPage, ...resolvedFrom(path, loadedBy(endpoint))]);
  });
  return { ...routesFrom(path, entries, SERVER.target), leavesOutStart: true };
}
