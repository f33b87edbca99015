import { baseName, folderOf, joinPath } from "../../util/paths";
import { NOT_SERVED, type Toolchain } from "../toolchain";
import { nextSources } from "./sources";

const MANIFEST_NAME = /^((app-)?build-manifest|route-bundle-stats)\.json$/;
const ROUTE_MANIFEST =
  /^(server\/app\/(.*\/)?page_client-reference-manifest\.js|diagnostics\/route-bundle-stats\.json|(app-)?build-manifest\.json)$/;
const MARKER = /^(BUILD_ID|[^/]*routes-manifest\.json)$/;

export const next: Toolchain = {
  manifests: [{ kind: "next-manifest", label: "Next manifest", recognises: ({ name }) => MANIFEST_NAME.test(name) }],
  sources: nextSources,
  clutter(paths) {
    const innerPathOf = unservedIn(paths);
    return (path) => {
      const inner = innerPathOf(path);
      return inner !== null && !ROUTE_MANIFEST.test(inner) && !MARKER.test(inner);
    };
  },
  async survey(build) {
    const innerPathOf = unservedIn(build.paths);
    const isRouteManifest = (path: string): boolean => ROUTE_MANIFEST.test(innerPathOf(path) ?? "");
    const manifests = [
      ...new Set([...build.manifestsOf("next-manifest"), ...build.find(/\.js$/).filter(isRouteManifest)]),
    ];
    if (!manifests.length) return null;
    const { readRoutes } = await import("./routes");
    return {
      placeOf(path) {
        if (isRouteManifest(path)) return { leftOut: "Next manifest" };
        return innerPathOf(path) === null ? undefined : NOT_SERVED;
      },
      facts: await readRoutes(build, manifests.sort()),
    };
  },
};

/** For each path, where it lies inside a folder that `next build` wrote, unless it is under `static/` there. */
function unservedIn(paths: ReadonlySet<string>): (path: string) => string | null {
  const isOutput = (folder: string): boolean =>
    ["BUILD_ID", "routes-manifest.json", "app-path-routes-manifest.json"].some((name) =>
      paths.has(joinPath(folder, name)),
    );
  const folders = [...paths]
    .filter((path) => baseName(path) === "build-manifest.json")
    .map(folderOf)
    .filter(isOutput)
    .map((folder) => folder && `${folder}/`)
    .sort((a, b) => a.length - b.length);
  return (path) => {
    const folder = folders.find((candidate) => path.startsWith(candidate));
    const inner = folder === undefined ? null : path.slice(folder.length);
    return inner?.startsWith("static/") ? null : inner;
  };
}
