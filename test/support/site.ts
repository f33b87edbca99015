// A small shop on loopback, with a third party on another port, for a real browser to visit.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { scratchFolder } from "../../scripts/sample-apps";
import { buildWithEsbuild, writeFiles } from "./bundlers";

const TYPES: Record<string, string> = { ".js": "text/javascript", ".css": "text/css" };

/** A function that keeps the processor busy. */
export const busy = (milliseconds: number) =>
  `{ let sum = 0; for (const end = Date.now() + ${milliseconds}; Date.now() < end; ) for (let i = 0; i < 1e4; i++) sum += i % 7; return sum; }`;
const words = (name: string, count: number = 80) =>
  `[${Array.from({ length: count }, (_, index) => `"${name} ${index}"`)}].join(Math.random())`;

export const SHOP_SOURCES = {
  "src/main.js": `import "./main.css"; import { priceBasket } from "./prices.js"; import { layOutShelf } from "shelves";
import { refund } from "./refund.js"; import { showHelp } from "./help.js";
globalThis.shop = [priceBasket(), layOutShelf(), refund, priceBasket, layOutShelf];
document.querySelector("#help").onclick = showHelp;
document.querySelector("#reviews").onclick = () => import("./reviews.js");`,
  "src/prices.js": `// The planted loop.\nexport function priceBasket() ${busy(900)}`,
  "src/refund.js": `export function refund() { return ${words("refund", 600)}; }`,
  "src/help.js": `export function showHelp() { document.title = ${words("help")}; }`,
  "src/reviews.js": `document.querySelector("#reviews").textContent = "Read " + ${words("review")}.length;`,
  "src/main.css": `button { color: red } .absent { content: "${"never shown ".repeat(40)}" }`,
  "node_modules/shelves/index.js": `export const layOutShelf = () => ${busy(120)};`,
};

export const buildShop = () =>
  buildWithEsbuild(writeFiles(scratchFolder("shop"), SHOP_SOURCES), {
    entryNames: "[name]",
    outdir: "dist",
    metafile: true,
  });

export interface Answer {
  body?: string | Uint8Array;
  status?: number;
  headers?: Record<string, string>;
}

/** `answer` comes before the files of `folder`. With null, the request is left open. */
export async function serveSite(
  folder: string | null,
  answer: (path: string, request: http.IncomingMessage) => Answer | null | undefined,
) {
  const seen: { path: string; headers: http.IncomingHttpHeaders }[] = [];
  const sent = new Map<string, number>();
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://site");
    seen.push({ path: pathname, headers: request.headers });
    const given = answer(pathname, request);
    if (given === null) return;
    const file = path.join(folder ?? "", pathname);
    const isFile = folder && fs.statSync(file, { throwIfNoEntry: false })?.isFile();
    if (!given && !isFile) return void response.writeHead(404).end();
    const body = gzipSync(given?.body ?? (isFile ? fs.readFileSync(file) : ""));
    sent.set(pathname, body.length);
    const type = TYPES[path.extname(pathname)] ?? "text/html";
    response.writeHead(given?.status ?? 200, {
      "content-type": type,
      "content-encoding": "gzip",
      "content-length": body.length,
      ...given?.headers,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, origin: `http://${host}`, seen, sent, stop: () => void server.close().closeAllConnections() };
}

export const shopPage = (more: string = "") =>
  `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="/main.css"><button id="help">Help</button><button id="reviews">Reviews</button><a href="/plain">Leave</a><script type="module" src="/main.js"></script>${more}`;
