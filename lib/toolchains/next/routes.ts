import { z } from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { baseName, percentDecode } from "../../util/paths";
import type { Build } from "../build";
import type { BuildFacts, DeclaredEntry } from "../build-facts";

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

const CLIENT_REFERENCE_MANIFEST = /(^|\/)server\/app\/(.*\/)?page_client-reference-manifest\.js$/;

/** What one of Next's manifests adds. A route's first load is the union of what they all say about it. */
interface NextFacts {
  entries: DeclaredEntry[];
  lazy: string[];
  readyMade?: string[];
  /** Loaded by every route of the App Router. */
  appShell: string[];
  appRoutes: string[];
}

const route = (name: string, initial: string[]): DeclaredEntry => ({ name, kind: "route", initial, lazy: [] });

/** "/(shop)/cart/page" is served at "/cart". */
const routeOfPage = (page: string): string =>
  page.replace(/\/page$/, "").replace(/\/(\([^/]*\)|@[^/]*)(?=\/|$)/g, "") || "/";

async function readNextManifest(path: string, bytes: RawJson | string): Promise<NextFacts> {
  const facts: NextFacts = { entries: [], lazy: [], appShell: [], appRoutes: [] };
  const addAppRoute = (page: string, files: string[]): void => {
    facts.entries.push(route(routeOfPage(page), files));
    facts.appRoutes.push(routeOfPage(page));
  };

  if (typeof bytes === "string") {
    const page = path.replace(/^(.*\/)?server\/app/, "").replace(/_client-reference-manifest\.js$/, "");
    addAppRoute(page, await clientReferencesOf(page, bytes));
  } else if (baseName(path) === "route-bundle-stats.json") {
    facts.entries = routeStatsSchema.parse(parseRaw(bytes)).map((row) => route(row.route, row.firstLoadChunkPaths));
  } else {
    const { pages, ...manifest } = buildManifestSchema.parse(parseRaw(bytes));
    for (const [page, files] of Object.entries(pages)) {
      if (baseName(path) === "build-manifest.json") {
        if (!/^\/_(app|document|error)$/.test(page))
          facts.entries.push(route(page, [...(pages["/_app"] ?? []), ...files]));
      } else if (page.endsWith("/page")) {
        const layouts = Object.keys(pages).filter(
          (key) => key.endsWith("/layout") && page.startsWith(key.slice(0, -"layout".length)),
        );
        addAppRoute(page, [...layouts.flatMap((layout) => pages[layout]), ...files]);
      }
    }
    facts.appShell = manifest.rootMainFiles;
    // Polyfills are `nomodule`: no current browser loads them.
    facts.readyMade = manifest.polyfillFiles;
    facts.lazy = [...manifest.polyfillFiles, ...manifest.lowPriorityFiles];
  }
  return facts;
}

async function clientReferencesOf(page: string, script: string): Promise<string[]> {
  const { readStaticFields } = await import("../../formats/static-object");
  const manifest = clientReferencesSchema.parse(
    readStaticFields(script, ["clientModules", "entryCSSFiles", "entryJSFiles"]),
  );
  const isOnRoute = (entry: string): boolean => {
    const segment = /(?:^|\/)app(\/.*)?\/(page|layout|template|loading|error|not-found)(-[0-9a-f]+\.js)?$/.exec(
      entry.replaceAll("\\", "/"),
    );
    return (
      !!segment &&
      (segment[2] === "page" ? `${segment[1] ?? ""}/page` === page : page.startsWith(`${segment[1] ?? ""}/`))
    );
  };
  const styles = Object.entries(manifest.entryCSSFiles).flatMap(([entry, files]) => (isOnRoute(entry) ? files : []));
  if (manifest.entryJSFiles)
    return [
      ...Object.entries(manifest.entryJSFiles).flatMap(([entry, files]) => (isOnRoute(entry) ? files : [])),
      ...styles,
    ];
  // With webpack, the manifest also lists other routes' modules. Each list of chunks ends in its own segment's.
  const scripts = Object.entries(manifest.clientModules).filter(([source]) => !/\.(s?css|sass|less)$/.test(source));
  const groups = scripts.map(([, { chunks }]) => chunks.filter((chunk) => chunk.includes("/")));
  return [...groups.filter((chunks) => chunks.some((chunk) => isOnRoute(percentDecode(chunk)))).flat(), ...styles];
}

export async function readRoutes(build: Build, manifests: string[]): Promise<BuildFacts[]> {
  const all: NextFacts[] = [];
  for (const path of manifests) {
    const read = (content: RawJson | string): Promise<NextFacts> => readNextManifest(path, content);
    const facts = await (CLIENT_REFERENCE_MANIFEST.test(path)
      ? build.readText(path, read)
      : build.readJson(path, read));
    if (facts) all.push(facts);
  }
  return [mergeNextFacts(all, manifests[0])];
}

function mergeNextFacts(all: NextFacts[], from: string): BuildFacts {
  const appShell = all.flatMap((facts) => facts.appShell);
  const appRoutes = new Set(all.flatMap((facts) => facts.appRoutes));
  const routes = new Map<string, string[]>();
  for (const { name, initial } of all.flatMap((facts) => facts.entries)) {
    routes.set(name, [...(routes.get(name) ?? (appRoutes.has(name) ? appShell : [])), ...initial]);
  }
  routes.delete("/_global-error");
  if (!routes.size && appShell.length) routes.set("every route", appShell);
  return {
    entries: [...routes].map(([name, files]) => route(name, files)),
    lazy: all.flatMap((facts) => facts.lazy),
    readyMade: all.flatMap((facts) => facts.readyMade ?? []),
    from,
  };
}
