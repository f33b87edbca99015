import * as z from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { getOrCreate } from "../../util/collections";
import { foldersAbove } from "../../util/folders";
import { baseName, percentDecode } from "../../util/paths";
import type { Build } from "../build";
import type { BuildFacts } from "../build-facts";
import { route } from "../routes";
import { BROWSER } from "../toolchain";
import { routeOfAppPath } from "./output";

const texts = z.array(z.string()).catch([]);
const buildManifestSchema = z.object({
  pages: z.record(z.string(), texts),
  rootMainFiles: texts.default([]),
  polyfillFiles: texts.default([]),
  lowPriorityFiles: texts.default([]),
});
const routeStatsSchema = z.array(z.object({ route: z.string(), firstLoadChunkPaths: texts }));
const styleFile = z.union([z.string(), z.object({ path: z.string() }).transform((file) => file.path)]);
const clientReferencesSchema = z.object({
  entryCSSFiles: z.record(z.string(), z.array(styleFile)).default({}),
  entryJSFiles: z.record(z.string(), texts).optional(),
  clientModules: z.record(z.string(), z.object({ chunks: texts })).catch({}),
});
type ClientReferences = z.output<typeof clientReferencesSchema>;

const WRAPPER_PAGE = /^\/_(app|document|error)$/;
const APP_SEGMENT = /(?:^|\/)app(\/.*)?\/(page|layout|template|loading|error|not-found)(-[0-9a-f]+\.js)?$/;
const STYLE_SOURCE = /\.(s?css|sass|less)$/;

/** A route's first load is the union of what all of Next's manifests say about it. */
class Routes {
  readonly files = new Map<string, string[]>();
  /** Loaded by every route of the App Router. */
  readonly appShell: string[] = [];
  readonly polyfills: string[] = [];
  readonly lowPriority: string[] = [];

  add(name: string, files: string[]): void {
    getOrCreate(this.files, name, (): string[] => []).push(...files);
  }

  addAppPage(page: string, files: string[]): void {
    this.add(routeOfAppPath(page), [...this.appShell, ...files]);
  }
}

/** The routes of both routers, for browsers. */
export async function readRoutes(build: Build, manifests: string[], clientReferences: string[]): Promise<BuildFacts> {
  const routes = new Routes();
  // The first has the App Router's shell, which the others need.
  const readers = {
    "build-manifest.json": readBuildManifest,
    "app-build-manifest.json": readAppBuildManifest,
    "route-bundle-stats.json": readRouteStats,
  };
  for (const [name, read] of Object.entries(readers))
    for (const path of manifests.filter((each) => baseName(each) === name))
      await build.readJson(path, (json) => read(json, routes));
  for (const path of clientReferences) {
    const page = path.replace(/^(.*\/)?server\/app/, "").replace(/_client-reference-manifest\.js$/, "");
    const references = await build.readScript(path, (script) =>
      clientReferencesSchema.parse(script.objectsWith("clientModules")[0] ?? {}),
    );
    if (references) routes.addAppPage(page, filesOfAppPage(page, references));
  }

  routes.files.delete("/_global-error");
  if (!routes.files.size && routes.appShell.length) routes.add("every route", routes.appShell);
  return {
    from: manifests[0],
    target: BROWSER.target,
    entries: [...routes.files].map(([name, files]) => route(name, files)),
    lazy: routes.lowPriority,
    legacy: routes.polyfills,
    readyMade: [...routes.polyfills, ...routes.lowPriority],
  };
}

function readBuildManifest(json: RawJson, routes: Routes): void {
  const { pages, rootMainFiles, polyfillFiles, lowPriorityFiles } = buildManifestSchema.parse(parseRaw(json));
  routes.appShell.push(...rootMainFiles);
  routes.polyfills.push(...polyfillFiles);
  routes.lowPriority.push(...lowPriorityFiles);
  // Despite their name, the Pages Router puts the low-priority files on every page.
  for (const [page, files] of Object.entries(pages))
    if (!WRAPPER_PAGE.test(page)) routes.add(page, [...(pages["/_app"] ?? []), ...files, ...lowPriorityFiles]);
}

function readAppBuildManifest(json: RawJson, routes: Routes): void {
  const { pages } = buildManifestSchema.parse(parseRaw(json));
  for (const page of Object.keys(pages).filter((key) => key.endsWith("/page"))) {
    const layouts = foldersAbove(page).map((folder) => `${folder}/layout`);
    const files = [...layouts.toReversed(), page].flatMap((key) => pages[key] ?? []);
    routes.addAppPage(page, files);
  }
}

function readRouteStats(json: RawJson, routes: Routes): void {
  for (const row of routeStatsSchema.parse(parseRaw(json))) routes.add(row.route, row.firstLoadChunkPaths);
}

function filesOfAppPage(page: string, { entryCSSFiles, entryJSFiles, clientModules }: ClientReferences): string[] {
  const isOnRoute = (entry: string): boolean => {
    const [, folder = "", kind] = APP_SEGMENT.exec(entry.replaceAll("\\", "/")) ?? [];
    if (!kind) return false;
    return kind === "page" ? `${folder}/page` === page : page.startsWith(`${folder}/`);
  };
  const onRoute = (byEntry: Record<string, string[]>): string[] =>
    Object.entries(byEntry).flatMap(([entry, files]) => (isOnRoute(entry) ? files : []));
  if (entryJSFiles) return [...onRoute(entryJSFiles), ...onRoute(entryCSSFiles)];
  // With webpack, the manifest also lists other routes' modules. Each list of chunks ends in its own segment's.
  const scripts = Object.entries(clientModules).filter(([source]) => !STYLE_SOURCE.test(source));
  const groups = scripts.map(([, { chunks }]) => chunks.filter((chunk) => chunk.includes("/")));
  return [
    ...groups.filter((chunks) => chunks.some((chunk) => isOnRoute(percentDecode(chunk)))).flat(),
    ...onRoute(entryCSSFiles),
  ];
}
