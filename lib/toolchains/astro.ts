import type { Element } from "../formats/html";
import { asFields, asList, asText, fieldOf, type Fields, loadedBy, type Value } from "../formats/static-value";
import { getOrCreate } from "../util/collections";
import { joinPath } from "../util/paths";
import type { Build } from "./build";
import type { BuildFacts, DeclaredEntry, Page } from "./build-facts";
import { folderHolding, pathBelow, placeBelow, resolvedFrom, route, routeOfPage, routesFrom } from "./routes";
import { BROWSER, SERVER, type Toolchain } from "./toolchain";

const SERVER_MANIFEST = /(^|\/)(manifest_[\w-]+\.mjs|entry\.mjs|chunks\/[^/]+\.mjs)$/;
const SERIALIZED_MANIFEST = /"entryModules":\s*\{/;
// Once a page is rendered ahead of time, its script is emptied, though its map stays.
const EMPTIED = "// Contents removed by Astro";
const LONGEST_EMPTIED = 200;
const PAGE_MAP_HOLDER = /(^|\/)(entry\.mjs|_worker\.js\/index\.js|chunks\/[^/]+\.mjs)$/;
const PAGE_MAP = /\bpageMap = new Map\(\[/;
const OWN_FILE = /(^|\/)_astro\/|\.astro_astro_type_script_/;
const RENDERER = /\/client(-v\d+)?(\.svelte)?(\.js)?$/;
// The other directives, `visible` and `media`, wait for the visitor.
const HYDRATES_BY_ITSELF = new Set(["load", "idle", "only"]);
const DIRECTIVE = "client:component-hydration";
// How a page's code for the server names one of its `<script>` tags.
const SCRIPT_ID = /"([^"\n]{1,1000}\?astro&type=script[^"\n]*)"/g;

/** A component that runs in the browser. */
interface Island {
  directive: string;
  files: string[];
}

/** What a page loads beside its own assets. */
interface PageParts {
  scripts: string[];
  islands: Island[];
}

export const astro: Toolchain = {
  async survey(build) {
    const mayBeServer = build.find(/(^|\/)renderers\.mjs$|(^|\/)entry\.mjs$/).length > 0;
    const manifest = mayBeServer
      ? await build.firstHolding(build.find(SERVER_MANIFEST).toReversed(), SERIALIZED_MANIFEST)
      : undefined;
    const root = folderHolding("server", manifest);
    const siteFolder = root === null ? "" : joinPath(root, "client");
    const isAstro = manifest !== undefined || build.find(OWN_FILE).length > 0;
    const placeByFolder = placeBelow(root === null ? [] : [root], { client: BROWSER, server: SERVER });
    const emptied = manifest ? await findEmptied(build) : new Set<string>();
    return {
      placeOf: (path) => (emptied.has(path) ? { leftOut: "emptied after prerendering" } : placeByFolder(path)),
      facts: manifest ? await readServerManifest(build, manifest) : [],
      routesOfPages: (pages) =>
        isAstro || pages.some((page) => page.customElements.some(isIsland))
          ? pages.map((page) => routeOfStaticPage(page, siteFolder))
          : null,
    };
  },
};

async function findEmptied(build: Build): Promise<Set<string>> {
  const emptied = new Set<string>();
  for (const { path, size } of build.files)
    if (size < LONGEST_EMPTIED && path.endsWith(".mjs") && (await build.text(path)).startsWith(EMPTIED))
      emptied.add(path);
  return emptied;
}

const isIsland = ({ tag }: Element): boolean => tag === "astro-island";

function routeWith(name: string, files: string[], islands: Island[]): DeclaredEntry {
  const filesOf = (isAtStart: boolean): string[] =>
    islands
      .filter(({ directive }) => HYDRATES_BY_ITSELF.has(directive) === isAtStart)
      .flatMap((island) => island.files);
  return route(name, [...files, ...filesOf(true)], filesOf(false));
}

function routeOfStaticPage({ name, initial, customElements }: Page, siteFolder: string): DeclaredEntry {
  const islands = customElements.filter(isIsland).map(({ attributes }) => ({
    directive: attributes.client,
    files: ["component-url", "renderer-url", "before-hydration-url"].flatMap((key) => attributes[key] || []),
  }));
  return routeWith(routeOfPage(pathBelow(siteFolder, name) ?? name), initial, islands);
}

/** A page that is rendered on demand has no HTML to read, so its islands are found in its code for the server. */
async function readServerManifest(build: Build, path: string): Promise<BuildFacts[]> {
  const manifest = await build.readScript(path, (script) => script.objectsWith("routes", "entryModules")[0]);
  const pageScripts = await readPageScripts(build);
  const pageCode = new PageCodeReader(build, manifest?.entryModules);
  const inBrowser: DeclaredEntry[] = [];
  const onServer: DeclaredEntry[] = [];
  for (const row of asList(manifest?.routes).map(asFields)) {
    const { route: name, component, type, prerender, origin } = asFields(row.routeData);
    const script = pageScripts.get(asText(component) ?? "");
    if (typeof name !== "string" || !script || prerender === true || origin === "internal") continue;
    onServer.push(route(name, [script]));
    if (type !== "page") continue;
    const { scripts, islands } = await pageCode.partsOf(script.slice(1));
    inBrowser.push(routeWith(name, [...assetsOf(row), ...scripts], islands));
  }
  return [
    routesFrom(path, inBrowser, BROWSER.target),
    { ...routesFrom(path, onServer, SERVER.target), leavesOutStart: true },
  ];
}

/** By the source of each page, its script on the server. */
async function readPageScripts(build: Build): Promise<Map<string, string>> {
  const path = await build.firstHolding(build.find(PAGE_MAP_HOLDER), PAGE_MAP);
  if (!path) return new Map();
  const rows = asList(await build.readScript(path, (script) => script.constant("pageMap"))).map(asList);
  return new Map(rows.map(([source, loader]) => [asText(source) ?? "", resolvedFrom(path, loadedBy(loader))[0]]));
}

/** The style sheets and scripts that the manifest lists for a route. The inline ones are no files. */
function assetsOf({ styles, scripts }: Fields): string[] {
  const external = [...asList(styles), ...asList(scripts)].map(asFields).filter(({ type }) => type === "external");
  return external.flatMap(({ src, value }) => asText(src ?? value) ?? []);
}

/** Finds what the server's code puts on each page. Pages share their layouts' chunks, and each of those is read once. */
class PageCodeReader {
  private readonly renderers: string[];
  private readonly byChunk = new Map<string, Promise<PageParts>>();

  /** `entryModules` gives the browser's file for each source. */
  constructor(
    private readonly build: Build,
    private readonly entryModules: Value,
  ) {
    this.renderers = Object.keys(asFields(entryModules))
      .filter((source) => RENDERER.test(source))
      .flatMap((source) => this.fileOf(source));
  }

  async partsOf(page: string): Promise<PageParts> {
    const parts: PageParts[] = [];
    for (const path of await this.build.withStaticImports([page]))
      parts.push(await getOrCreate(this.byChunk, path, () => this.readChunk(path)));
    return { scripts: parts.flatMap(({ scripts }) => scripts), islands: parts.flatMap(({ islands }) => islands) };
  }

  private async readChunk(path: string): Promise<PageParts> {
    const text = await this.build.text(path);
    const ids = text.includes("?astro&type=script") ? [...text.matchAll(SCRIPT_ID)] : [];
    const components = text.includes(`"${DIRECTIVE}": "`)
      ? await this.build.readScript(path, (script) => script.objectsWith(DIRECTIVE))
      : [];
    const islands: Island[] = [];
    for (const props of components ?? []) islands.push(await this.islandOf(props));
    return { scripts: ids.flatMap(([, id]) => this.fileOf(id)), islands };
  }

  private async islandOf(props: Fields): Promise<Island> {
    const component = this.fileOf(asText(props["client:component-path"]));
    const renderer = await rendererOf(this.build, component, this.renderers);
    const files = [...component, ...renderer, ...this.fileOf("astro:scripts/before-hydration.js")];
    return { directive: asText(props[DIRECTIVE]) ?? "", files };
  }

  private fileOf(source: string = ""): string[] {
    const file = asText(fieldOf(this.entryModules, source));
    return file ? [file] : [];
  }
}

/** The server picks among several renderers as it runs. The right one shares its framework's chunk with the component. */
async function rendererOf(build: Build, component: string[], renderers: string[]): Promise<string[]> {
  if (renderers.length < 2) return renderers;
  const withImports = (files: string[]): Promise<string[]> =>
    build.withStaticImports(files.flatMap((file) => build.resolve(file) ?? []));
  const ofComponent = new Set(await withImports(component));
  const sharedCounts = await Promise.all(
    renderers.map(async (file) => (await withImports([file])).filter((path) => ofComponent.has(path)).length),
  );
  const most = Math.max(...sharedCounts);
  return most ? [renderers[sharedCounts.indexOf(most)]] : [];
}
