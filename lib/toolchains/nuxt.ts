import type { StaticScript } from "../formats/static-script";
import {
  asFields,
  asList,
  asText,
  asTexts,
  fieldOf,
  type Fields,
  isFields,
  loadedBy,
  Loader,
  type Value,
} from "../formats/static-value";
import type { Build } from "./build";
import type { BuildFacts, DeclaredEntry } from "./build-facts";
import { joinRoute, resolvedFrom, route, routesFrom } from "./routes";
import { SERVER, type Toolchain } from "./toolchain";

// `buildAssetsDir` renames `_nuxt`, but not what is inside it.
const OWN_FILE = /(^|\/)(_nuxt\/|builds\/meta\/[^/]+\.json$|chunks\/build\/client\.(manifest|precomputed)\.mjs$)/;
const CLIENT_MANIFEST = /(^|\/)chunks\/build\/client\.(manifest|precomputed)\.mjs$/;
const SERVER_APP = /(^|\/)chunks\/build\/server\.mjs$/;
const NITRO_APP = /(^|\/)chunks\/(nitro|_)\/nitro\.mjs$/;
const SCRIPT_OUTSIDE_SERVER = /(?<!(^|\/)server\/.*)\.js$/;
const ENTRY_STYLES = /(^|\/)entry\.[\w-]+\.css$/;
const ROUTE_TABLE = /\bpath: ?["'`]\/[^]{0,2000}?\bcomponent: ?\(\) ?=>/;
const STARTS_THE_APP = /["'`]app:beforeMount["'`]/;

/** Nuxt's routes are those of vue-router in its code. Nitro, which it is built on, tells the site from the server. */
export const nuxt: Toolchain = {
  async survey(build) {
    if (!build.find(OWN_FILE).length) return null;
    return { facts: [...(await readBrowserRoutes(build)), ...(await readServerRoutes(build))] };
  },
};

async function readBrowserRoutes(build: Build): Promise<BuildFacts[]> {
  const scripts = build.find(SCRIPT_OUTSIDE_SERVER);
  const entry = await build.firstHolding(scripts, STARTS_THE_APP);
  const router = entry && (await build.firstHolding(await build.withStaticImports([entry]), ROUTE_TABLE));
  if (!entry) return [];
  const shell = [`/${entry}`, ...(await readEntryStyles(build, entry))];
  // An app without `pages/` has no router.
  if (!router) return [routesFrom(entry, [route("/", shell)])];
  const { preloadsIn } = await import("./vite/preloads");
  const routes = await build.readScript(router, (script) => routesIn(script, preloadsIn(script, router)));
  return [routesFrom(router, routes?.map(({ name, initial }) => route(name, [...shell, ...initial])) ?? [])];
}

/** Only the server knows the entry's style sheets: no script loads them. */
async function readEntryStyles(build: Build, entry: string): Promise<string[]> {
  const [manifest] = build.find(CLIENT_MANIFEST);
  // With neither the server nor a page that it rendered, the name is all that tells.
  if (!manifest) return build.find(/\.html$/).length ? [] : build.find(ENTRY_STYLES).map((path) => `/${path}`);
  const chunks = await build.readScript(manifest, (script) => script.objectsWith("file", "isEntry"));
  return (chunks ?? []).filter(({ file }) => entry.endsWith(`/${asText(file)}`)).flatMap(({ css }) => asTexts(css));
}

async function readServerRoutes(build: Build): Promise<BuildFacts[]> {
  const facts: BuildFacts[] = [];
  const add = async (
    path: string | undefined,
    read: (script: StaticScript, from: string) => DeclaredEntry[],
  ): Promise<void> => {
    const routes = path && (await build.readScript(path, (script) => read(script, path)));
    if (routes) facts.push({ ...routesFrom(path, routes, SERVER.target), leavesOutStart: true });
  };
  await add(build.find(SERVER_APP)[0], (script, from) =>
    routesIn(script, (specifiers) => resolvedFrom(from, specifiers)),
  );
  await add(build.find(NITRO_APP)[0], handlersIn);
  return facts;
}

/** The routes of `server/api` and `server/routes`. The rest of Nitro's handlers lead to the pages. */
function handlersIn(script: StaticScript, from: string): DeclaredEntry[] {
  return script.objectsWith("route", "handler", "lazy").flatMap(({ route: path, handler, method }) => {
    const files = resolvedFrom(from, loadedBy(handler)).filter((file) => !file.endsWith("/renderer.mjs"));
    const name = typeof method === "string" ? `${method.toUpperCase()} ${asText(path)}` : asText(path);
    return name && files.length ? [route(name, files)] : [];
  });
}

/** Each route with its own component, its parents', its layout and its named middleware. */
function routesIn(script: StaticScript, filesOf: (specifiers: string[]) => string[]): DeclaredEntry[] {
  const { layouts, middleware } = loaderTablesIn(script);
  const routes = new Map<string, DeclaredEntry>();
  const seen = new Set<Fields>();
  const visit = (record: Fields, parentPath: string, above: Fields[]): void => {
    if (seen.has(record)) return;
    seen.add(record);
    const path = joinRoute(parentPath, asText(record.path) ?? "");
    const lineage = [...above, record];
    const metas = lineage.map(({ meta }) => asFields(meta));
    const layout = metas.findLast((meta) => meta.layout !== undefined)?.layout ?? "default";
    const guards = metas.flatMap((meta) => asTexts([meta.middleware].flat()));
    const loaders = [
      ...lineage.map(({ component }) => component),
      ...layouts.map((table) => fieldOf(table, asText(layout) ?? "")),
      ...middleware.flatMap((table) => guards.map((name) => fieldOf(table, name))),
    ];
    if (record.component instanceof Loader) routes.set(path, route(path, filesOf(loaders.flatMap(loadedBy))));
    // A child with an empty path is what shows at its parent's, and so takes the name.
    for (const child of asList(record.children)) visit(asFields(child), path, lineage);
  };
  for (const record of script.objectsWith("path", "component")) visit(record, "/", []);
  return [...routes.values()];
}

/** Layouts and middleware are each an object of loaders by name. Only layouts are wrapped in `defineAsyncComponent`. */
function loaderTablesIn(script: StaticScript): { layouts: Fields[]; middleware: Fields[] } {
  const isLoader = (value: Value): value is Loader => value instanceof Loader;
  const tables = script
    .allConstants()
    .filter(isFields)
    .filter((table) => Object.values(table).every(isLoader));
  const holdsLayouts = (table: Fields): boolean =>
    Object.hasOwn(table, "default") || Object.values(table).some((loader) => isLoader(loader) && loader.isWrapped);
  return { layouts: tables.filter(holdsLayouts), middleware: tables.filter((table) => !holdsLayouts(table)) };
}
