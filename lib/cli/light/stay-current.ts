// `npx SERVER/cli.tgz` keeps what it installed, and runs that for as long as its record of the install names the same
// address, whatever the server hands out by then. Without the record it asks the server, and installs again only if the
// tarball differs. So the light command removes the record of its own install, and nothing else.
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../node/package-root";

// npx installs into CACHE/_npx/HASH/node_modules.
if (path.basename(path.resolve(packageRoot, "../../..")) === "_npx") {
  try {
    fs.rmSync(path.join(packageRoot, "../.package-lock.json"), { force: true });
  } catch {
    // A cache that cannot be written could not take a newer version either.
  }
}
