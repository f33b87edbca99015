// What the light command does first when it is run as `npx SERVER/cli.tgz`.
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../node/package-root";

const SERVERS_TARBALL = /^(https?:\/\/.+)\/cli\.tgz$/;

/** npx installs into CACHE/_npx/HASH/node_modules. */
const installation = path.resolve(packageRoot, "../..");

/** The server that it came from is the one to upload to, unless another is named. */
function defaultToOwnServer(): void {
  const manifest = fs.readFileSync(path.join(installation, "package.json"), "utf8");
  const { dependencies } = JSON.parse(manifest) as { dependencies?: Record<string, string> };
  const server = SERVERS_TARBALL.exec(dependencies?.chunkscope ?? "")?.[1];
  if (server && process.argv[2] === "upload") process.env.CHUNKSCOPE_URL ||= server;
}

/**
 * npx runs what it installed for as long as its record of that install names the same address, whatever the server
 * hands out by then. Without the record it asks the server, and installs again only if the tarball differs.
 */
function forgetInstall(): void {
  fs.rmSync(path.join(installation, "node_modules/.package-lock.json"), { force: true });
}

if (path.basename(path.dirname(installation)) === "_npx") {
  try {
    forgetInstall();
    defaultToOwnServer();
  } catch {
    // Neither is worth failing a job for, as with a cache that cannot be written.
  }
}
