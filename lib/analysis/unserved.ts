import { baseName, folderOf, joinPath } from "../util/paths";

const ANGULAR_RECORD = /(^|\/)(3rdpartylicenses\.txt|prerendered-routes\.json)$/;
export const NEXT_ROUTE_MANIFEST =
  /^(server\/app\/(.*\/)?page_client-reference-manifest\.js|diagnostics\/route-bundle-stats\.json|(app-)?build-manifest\.json)$/;

/** The folders that `next build` wrote. Browsers get only what is under `static/` in them. */
function nextFolders(paths: Set<string>): string[] {
  const folders = [...paths].filter((path) => baseName(path) === "build-manifest.json").map(folderOf);
  const isOutput = (folder: string): boolean =>
    ["BUILD_ID", "routes-manifest.json", "app-path-routes-manifest.json"].some((name) =>
      paths.has(joinPath(folder, name)),
    );
  return folders.filter(isOutput).map((folder) => folder && `${folder}/`);
}

/** For each path, where it lies inside Next's output, if it is there and not served. */
export function unservedByNext(paths: Set<string>): (path: string) => string | null {
  const folders = nextFolders(paths).sort((a, b) => a.length - b.length);
  return (path) => {
    const folder = folders.find((candidate) => path.startsWith(candidate));
    const inner = folder === undefined ? null : path.slice(folder.length);
    return inner?.startsWith("static/") ? null : inner;
  };
}

/** Angular writes the site to `browser/`, and its licences, route list and server beside that. */
export function unservedByAngular(paths: Set<string>): (path: string) => boolean {
  const folders = [...paths]
    .filter((path) => ANGULAR_RECORD.test(path))
    .map(folderOf)
    .filter((folder) => ["index.html", "index.csr.html"].some((page) => paths.has(joinPath(folder, "browser", page))));
  return (path) =>
    folders.some(
      (folder) =>
        (ANGULAR_RECORD.test(path) && folderOf(path) === folder) || path.startsWith(`${joinPath(folder, "server")}/`),
    );
}
