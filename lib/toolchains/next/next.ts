import { folderOf, joinPath } from "../../util/paths";
import type { Build } from "../build";
import type { BuildFacts, DeclaredEntry, Page } from "../build-facts";
import { pathBelow, placeBelow, route, routeOfPage } from "../routes";
import { BROWSER, NOT_SERVED, type Placement, SERVER, type Survey, type Toolchain } from "../toolchain";
import { outputFoldersIn, roleOf } from "./output";
import { nextSources } from "./sources";

const MANIFEST = "next-manifest";
const MANIFEST_NAME = /^((app-)?build-manifest|route-bundle-stats)\.json$/;
const CLIENT_REFERENCES = /(^|\/)server\/app\/(.*\/)?page_client-reference-manifest\.js$/;
const MANIFEST_SCRIPT = /-manifest\.js$/;
const EXPORTED_FILE = /(^|\/)_next\/static\//;

export const next: Toolchain = {
  manifests: [{ kind: MANIFEST, label: "Next manifest", recognises: ({ name }) => MANIFEST_NAME.test(name) }],
  sources: nextSources,
  clutter(paths) {
    const folders = outputFoldersIn(paths);
    return (path) => roleOf(path, folders) === "clutter";
  },
  survey: (build) => (build.manifestsOf(MANIFEST).length ? surveyOutput(build) : surveyExport(build)),
};

async function surveyOutput(build: Build): Promise<Survey> {
  const folders = outputFoldersIn(build.paths);
  const serverScripts = build.find(/js$/).filter((path) => roleOf(path, folders) === "server");
  // Next's manifests for its server are scripts, and alone they make no server.
  const hasServer = serverScripts.some((path) => !MANIFEST_SCRIPT.test(path));
  const places: Record<string, Placement> = {
    site: BROWSER,
    server: hasServer ? SERVER : { leftOut: "Next manifest" },
    record: NOT_SERVED,
  };
  // `output: "standalone"` writes a server of its own around the output folder.
  const standalone = folders
    .filter(Boolean)
    .map(folderOf)
    .filter((root) => build.has(joinPath(root, "server.js")));
  const placeInStandalone = placeBelow(standalone, { public: BROWSER }, SERVER);

  const [{ readRoutes }, { readServerRoutes }] = await Promise.all([import("./routes"), import("./server-routes")]);
  const facts: BuildFacts[] = [await readRoutes(build, build.manifestsOf(MANIFEST), build.find(CLIENT_REFERENCES))];
  for (const folder of hasServer ? folders : []) facts.push(await readServerRoutes(build, folder));
  return { placeOf: (path) => places[roleOf(path, folders) ?? ""] ?? placeInStandalone(path), facts };
}

/** `output: "export"` writes no manifest, but a page for each route. */
async function surveyExport(build: Build): Promise<Survey | null> {
  const [file] = build.find(EXPORTED_FILE);
  if (!file) return null;
  const siteFolder = file.slice(0, file.search(EXPORTED_FILE));
  const routeOf = ({ name, initial, lazy }: Page): DeclaredEntry =>
    route(routeOfPage(pathBelow(siteFolder, name) ?? name), initial, lazy);
  // Its one `nomodule` script is the polyfill.
  const { legacy } = (await import("../../formats/html")).linksOfPage(await build.text(build.find(/\.html$/)[0] ?? ""));
  const readyMade = legacy.flatMap((url) => build.resolve(url) ?? []);
  return { routesOfPages: (pages) => pages.map(routeOf), facts: [{ from: "", entries: [], readyMade }] };
}
