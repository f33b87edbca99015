import type { StaticScript } from "../formats/static-script";
import { asFields, asList, asText, loadedBy, type Value } from "../formats/static-value";
import { folderOf, joinPath } from "../util/paths";
import type { Build } from "./build";
import type { BuildFacts } from "./build-facts";
import { placeBelow, resolvedFrom, route, routesFrom } from "./routes";
import { BROWSER, SERVER, type Toolchain } from "./toolchain";

// The folder above `immutable` is `_app` unless `appDir` renames it.
const APP_SCRIPT = /(^|\/)immutable\/entry\/app\.[^/]+\.m?js$/;
const START_SCRIPT = /(^|\/)immutable\/entry\/start\.[^/]+\.m?js$/;
const BUNDLE_SCRIPT = /(^|\/)immutable\/bundle\.[^/]+\.m?js$/;
const SERVER_MANIFEST = /(^|\/)manifest\.js$/;
// Every page starts with the root layout and the root error page, in case its own loading fails.
const ROOT_NODES = [0, 1];

export const svelteKit: Toolchain = {
  async survey(build) {
    const [app] = build.find(APP_SCRIPT);
    if (!app && !build.find(BUNDLE_SCRIPT).length) return null;
    const manifest = await build.firstHolding(build.find(SERVER_MANIFEST), /\bappPath\b/);
    const facts = [app && (await readBrowserRoutes(build, app)), manifest && (await readServerRoutes(build, manifest))];
    // The Node adapter writes its own scripts beside `client/`, `prerendered/` and `server/`.
    const roots = manifest?.endsWith("server/manifest.js") ? [folderOf(folderOf(manifest))] : [];
    const withClient = roots.filter((root) => build.hasFolder(joinPath(root, "client")));
    return {
      placeOf: placeBelow(withClient, { client: BROWSER, prerendered: BROWSER }, SERVER),
      facts: facts.filter((each) => typeof each === "object"),
    };
  },
};

/** The app's script exports `nodes`, a loader for each layout and page, and a `dictionary` of `[page, layouts]` by route. */
async function readBrowserRoutes(build: Build, app: string): Promise<BuildFacts | undefined> {
  const { preloadsIn } = await import("./vite/preloads");
  const shell = [app, ...build.find(START_SCRIPT)].map((path) => `/${path}`);
  return build.readScript(app, (script) => {
    const withPreloads = preloadsIn(script, app);
    const nodes = asList(script.exported("nodes"));
    // The number of a node that also has a server load is written as its complement.
    const filesOf = (id: Value): string[] => (typeof id === "number" ? withPreloads(loadedBy(nodes[id < 0 ? ~id : id])) : []);
    const routes = Object.entries(asFields(script.exported("dictionary"))).map(([name, row]) => {
      const [page, layouts] = asList(row);
      return route(name, [...shell, ...[...ROOT_NODES, ...asList(layouts), page].flatMap(filesOf)]);
    });
    return routesFrom(app, routes);
  });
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
    const ofPage = [...asList(layouts), leaf].flatMap((node) => (typeof node === "number" ? (filesOfNodes[node] ?? []) : []));
    return route(asText(id) ?? "", [...ofPage, ...resolvedFrom(path, loadedBy(endpoint))]);
  });
  return { ...routesFrom(path, entries, SERVER.target), leavesOutStart: true };
}
