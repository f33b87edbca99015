// What lies where in the folder that `next build` writes.
import { baseName, folderOf, joinPath } from "../../util/paths";
import { pathBelow } from "../routes";

const MARKERS = ["BUILD_ID", "routes-manifest.json", "app-path-routes-manifest.json"];
const RECORD =
  /^(BUILD_ID|[^/]*routes-manifest\.json|(app-)?build-manifest\.json|diagnostics\/route-bundle-stats\.json|server\/(middleware-manifest|.*\.nft)\.json)$/;
// The pages, data and segments under `server/` were rendered ahead of time. They are a cache, and no function holds them.
const SERVER_CODE = /^server\/(?!route-cache\/).*\.([cm]?js|wasm)(\.map)?$/;

export type Role = "site" | "server" | "record" | "clutter";

/** The output folders among some paths. One inside another, as in `standalone/` or `dev/`, is part of the outer one. */
export function outputFoldersIn(paths: ReadonlySet<string>): string[] {
  const folders = [...paths]
    .filter((path) => baseName(path) === "build-manifest.json")
    .map(folderOf)
    .filter((folder) => MARKERS.some((name) => paths.has(joinPath(folder, name))));
  return folders.filter((folder) => !folders.some((other) => other !== folder && pathBelow(other, folder) !== null));
}

/** Undefined for a file outside the output folders. */
export function roleOf(path: string, folders: readonly string[]): Role | undefined {
  const inner = folders.map((folder) => pathBelow(folder, path)).find((below) => below !== null);
  if (inner === undefined) return undefined;
  if (inner.startsWith("static/")) return "site";
  if (RECORD.test(inner)) return "record";
  return SERVER_CODE.test(inner) ? "server" : "clutter";
}

/** "/(shop)/cart/page" is served at "/cart". */
export const routeOfAppPath = (page: string): string =>
  page.replace(/\/(page|route)$/, "").replace(/\/(\([^/]*\)|@[^/]*)(?=\/|$)/g, "") || "/";
