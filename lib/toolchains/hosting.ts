// The layouts that any framework's adapter writes for a hosting platform.
import { unique } from "../util/collections";
import { folderOf, joinPath } from "../util/paths";
import { pathBelow, placeBelow, route } from "./routes";
import { BROWSER, NOT_SERVED, SERVER, type Toolchain } from "./toolchain";

const WORKER = /(^|\/)_worker\.js(\/|$)/;
const FUNCTION_CONFIG = /(^|\/)functions\/(.+)\.func\/\.vc-config\.json$/;

/** Cloudflare Pages runs `_worker.js`, a file or a folder, and serves the rest but for its own settings. */
export const cloudflare: Toolchain = {
  survey(build) {
    const roots = unique(build.find(WORKER).map((path) => path.slice(0, path.search(WORKER))));
    if (!roots.length) return null;
    const settings = ["_routes.json", "_headers", "_redirects", ".assetsignore"].map(
      (name) => [name, NOT_SERVED] as const,
    );
    return { placeOf: placeBelow(roots, { "_worker.js": SERVER, ...Object.fromEntries(settings) }) };
  },
};

/** Vercel's Build Output has the site in `static/`, and a folder for each function, all of which is deployed. */
export const vercel: Toolchain = {
  survey(build) {
    const configs = build.find(FUNCTION_CONFIG);
    const roots = unique(configs.map((path) => path.slice(0, path.search(FUNCTION_CONFIG))));
    if (!roots.some((root) => build.has(joinPath(root, "config.json")))) return null;
    const facts = configs.map((from) => {
      const folder = folderOf(from);
      const initial = build.pathsBelow(folder).flatMap((path) => pathBelow(folder, path) ?? []);
      return { from, entries: [route(`${FUNCTION_CONFIG.exec(from)?.[2]}.func`, initial)] };
    });
    return { placeOf: placeBelow(roots, { static: BROWSER, functions: SERVER }, NOT_SERVED), facts };
  },
};
