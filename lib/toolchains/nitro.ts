import { folderOf, joinPath } from "../util/paths";
import { placeBelow } from "./routes";
import { BROWSER, NOT_SERVED, SERVER, type Toolchain } from "./toolchain";

const EMPTY_MAP_CURE =
  "Nitro empties the map of any chunk that holds a package. Set its experimental.sourcemapMinify to false.";

/** Nitro, the server of Nuxt, SolidStart and others, writes `public/` and `server/` beside a `nitro.json`. */
export const nitro: Toolchain = {
  survey(build) {
    const roots = build.find(/(^|\/)nitro\.json$/).map(folderOf);
    if (!roots.length) return null;
    // The presets for hosts such as Cloudflare Pages put the site itself beside that file.
    const withFolders = roots.filter((root) => build.hasFolder(joinPath(root, "public")));
    const placeInFolders = placeBelow(withFolders, { public: BROWSER, server: SERVER }, NOT_SERVED);
    const placeRecord = placeBelow(roots, { "nitro.json": NOT_SERVED });
    return {
      placeOf: (path) => placeInFolders(path) ?? placeRecord(path),
      facts: [{ from: "", target: SERVER.target, entries: [], emptyMapCure: EMPTY_MAP_CURE }],
    };
  },
};
