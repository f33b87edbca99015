import { unique } from "../util/collections";
import { joinPath } from "../util/paths";
import type { Build } from "./build";
import { folderHolding, placeBelow } from "./routes";
import { BROWSER, SERVER, type Toolchain } from "./toolchain";

const SCRIPT = /\.[cm]?js$/;
const SERVER_SCRIPT = /(^|\/)server\/.*\.[cm]?js$/;
// No browser can load these: `from "node:fs"`, `from "react"`, `require("express")`.
const BARE_IMPORT = /(?:\bfrom\s*|^import\s*|\brequire\()["'`](?:node:|@?[a-z][\w.-]*[/"'`])/m;

/**
 * Vite's guide to server rendering, and most frameworks that follow it, write `client/` and `server/` side by side.
 * A site can have folders of those names too, so the server must have no page, and code that only a server can run.
 */
export const clientAndServer: Toolchain = {
  async survey(build) {
    const scripts = build.find(SERVER_SCRIPT);
    const roots: string[] = [];
    for (const root of unique(scripts.flatMap((path) => folderHolding("server", path) ?? []))) {
      if (build.hasFolder(joinPath(root, "client")) && (await isServer(build, joinPath(root, "server"))))
        roots.push(root);
    }
    return roots.length ? { placeOf: placeBelow(roots, { client: BROWSER, server: SERVER }) } : null;
  },
};

async function isServer(build: Build, folder: string): Promise<boolean> {
  if (build.has(joinPath(folder, "index.html"))) return false;
  const scripts = build.pathsBelow(folder).filter((path) => SCRIPT.test(path));
  return (await build.firstHolding(scripts, BARE_IMPORT)) !== undefined;
}
