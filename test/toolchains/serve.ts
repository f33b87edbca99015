import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { QUIET_ENV } from "./install";
import type { Output } from "./tools";

export interface Served {
  origin: string;
  stop(): void;
}

const HOST = "127.0.0.1";
const TYPES: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html" };

async function listen(handle?: http.RequestListener): Promise<Served> {
  const server = http.createServer(handle).listen(0, HOST);
  await once(server, "listening");
  return {
    origin: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    stop: () => server.close().closeAllConnections(),
  };
}

function serveFolder(root: string, base: string, fallback?: string): Promise<Served> {
  return listen((request, response) => {
    const wanted = path.join(
      root,
      decodeURIComponent(new URL(request.url ?? "", "http://site").pathname).slice(base.length),
    );
    const candidates = [wanted, `${wanted}.html`, path.join(wanted, "index.html")];
    if (fallback && !path.extname(wanted)) candidates.push(path.join(root, fallback));
    const file = candidates.find((each) => each.startsWith(root) && fs.existsSync(each) && fs.statSync(each).isFile());
    if (!file) return void response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[path.extname(file)] ?? "application/json" });
    response.end(fs.readFileSync(file));
  });
}

/** Serves a build on loopback, as its framework would have it served. */
export async function serve({ serve: how, env }: Output, folder: string, base: string): Promise<Served> {
  if (!Array.isArray(how)) return serveFolder(path.join(folder, how.folder), base, how.fallback);
  const { origin, stop: freePort } = await listen();
  freePort();
  const child = spawn(process.execPath, how, {
    cwd: folder,
    env: { ...QUIET_ENV, ...env, HOST, PORT: new URL(origin).port },
    stdio: ["ignore", "ignore", "inherit"],
  });
  for (let tries = 0; tries < 400 && child.exitCode === null; tries++) {
    if (await fetch(`${origin}${base}/`, { redirect: "manual" }).catch(() => null))
      return { origin, stop: () => child.kill() };
    await sleep(300);
  }
  child.kill();
  throw new Error(`node ${how.join(" ")} did not start to serve.`);
}
