import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../node/package-root";
import type { Interceptor } from "./web-server";

/** Hands out this server's own version of the command at /cli.tgz. It needs no token, and no database. */
export function serveLightPackage(): Interceptor {
  const location = path.join(packageRoot, "dist/cli.tgz");
  const tarball = fs.existsSync(location) ? fs.readFileSync(location) : null;
  const etag = tarball ? `"${createHash("sha256").update(tarball).digest("base64url")}"` : "";
  return ({ url, method, headers }, response) => {
    if (url?.split("?")[0] !== "/cli.tgz" || (method !== "GET" && method !== "HEAD")) return false;
    // The address stays when the server is upgraded, so every cache must ask each time.
    const caching = { "cache-control": "no-cache", etag };
    if (!tarball) {
      response.writeHead(404, { "content-type": "text/plain" }).end("The command is not packed. Run npm run build.");
    } else if (headers["if-none-match"] === etag) {
      response.writeHead(304, caching).end();
    } else {
      response.writeHead(200, { ...caching, "content-type": "application/gzip", "content-length": tarball.length });
      response.end(tarball);
    }
    return true;
  };
}
