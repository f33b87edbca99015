import { asFields, asText, type Fields, loadedBy } from "../formats/static-value";
import { folderOf, joinPath } from "../util/paths";
import type { Build } from "./build";
import type { BuildFacts, DeclaredEntry } from "./build-facts";
import { joinRoute, resolvedFrom, route, routesFrom } from "./routes";
import { SERVER, type Toolchain } from "./toolchain";
import { VITE_MANIFEST } from "./vite/vite";

const CLIENT_HANDLER = /^virtual:[$#]vinxi\/handler\/client$/;
const ROUTE_TABLE = /\$component"?\s*:\s*\{/;
const ROUTE_GROUP = /\([^)/]+\)/g;

/** SolidStart lists its file routes in the code as `{ page, path, $component }`, and Vite's manifest says what each needs. */
export const solidStart: Toolchain = {
  async survey(build) {
    for (const path of build.manifestsOf(VITE_MANIFEST)) {
      const facts = await readBrowserRoutes(build, path);
      if (facts) return { facts: [facts, ...(await readServerRoutes(build))] };
    }
    return null;
  },
};

async function readBrowserRoutes(build: Build, path: string): Promise<BuildFacts | undefined> {
  const { initialFilesOf, readViteManifest } = await import("./vite/manifest");
  const chunks = await build.readJson(path, readViteManifest);
  const client = [...(chunks?.keys() ?? [])].find((key) => CLIENT_HANDLER.test(key));
  if (!chunks || !client) return undefined;
  const shell = initialFilesOf(chunks, [client]).map((file) => joinPath(folderOf(path), "..", file));
  const pages = await pagesIn(build, await build.firstHolding(shell, ROUTE_TABLE));
  const filesOf = (page: Fields): string[] =>
    initialFilesOf(chunks, [client, asText(asFields(page.$component).src) ?? ""]);
  return routesFrom(path, routesOf(pages, filesOf));
}

async function readServerRoutes(build: Build): Promise<BuildFacts[]> {
  const path = await build.firstHolding(build.find(/(^|\/)chunks\/(nitro|_)\/[^/]+\.mjs$/), ROUTE_TABLE);
  if (!path) return [];
  const filesOf = (page: Fields): string[] => resolvedFrom(path, loadedBy(asFields(page.$component).import));
  return [{ ...routesFrom(path, routesOf(await pagesIn(build, path), filesOf), SERVER.target), leavesOutStart: true }];
}

async function pagesIn(build: Build, path: string | undefined): Promise<Fields[]> {
  const found = path ? await build.readScript(path, (script) => script.objectsWith("$component", "path")) : undefined;
  return found?.filter(({ page }) => page !== false) ?? [];
}

/** "/teams" is the layout of "/teams/" and "/teams/:team", and is then no route itself. */
function routesOf(pages: Fields[], filesOf: (page: Fields) => string[]): DeclaredEntry[] {
  const byPath = new Map(pages.map((page) => [asText(page.path) ?? "", page]));
  const layoutsOf = (path: string): string[] =>
    [...path.matchAll(/(?<=.)\//g)].map(({ index }) => path.slice(0, index)).filter((parent) => byPath.has(parent));
  const layouts = new Set([...byPath.keys()].flatMap(layoutsOf));
  return [...byPath.keys()]
    .filter((path) => !layouts.has(path))
    .map((path) => {
      const files = [...layoutsOf(path), path].flatMap((each) => filesOf(byPath.get(each) ?? {}));
      return route(joinRoute("/", path.replace(ROUTE_GROUP, "")), files);
    });
}
