import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildWithEsbuild, writeFiles } from "./support/bundlers";
import { modulesOf } from "./support/fixtures";
import { buildWithMetro, metroApp } from "./support/metro";
import { cli, cliJson, stopProcess, until } from "./support/server";

async function listen(handler: http.RequestListener) {
  const server = http.createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, port: (server.address() as AddressInfo).port };
}

test("a running Node process gives its scripts, inline maps and coverage", async () => {
  const root = writeFiles(scratchFolder("live"), {
    "src/main.js":
      'import { never } from "./never.js"; globalThis.keep = never; setInterval(() => {}, 1000); console.log("up");',
    "src/never.js":
      'export function never() { return ["this", "function", "is", "not", "called"].join(Math.random()); }',
  });
  const folder = await buildWithEsbuild(root, { entryNames: "app", sourcemap: "inline", metafile: false });
  const child = spawn(process.execPath, ["--inspect=127.0.0.1:0", `${folder}/app.js`]);
  onTestFinished(async () => void (await stopProcess(child, "SIGKILL")));
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  const port = await until("the inspector", () => printed.includes("up\n") && /127\.0\.0\.1:(\d+)/.exec(printed)?.[1]);

  await cliJson(["capture", `127.0.0.1:${port}`, "--out", `${root}/out`, "--coverage", "--seconds", "0"]);
  const modules = modulesOf(await cliJson(["analyze", `${root}/out`]));
  const unusedShare = (path: string) =>
    modules.flatMap((module) => (module.path === path ? [(module.unusedBytes ?? NaN) / module.bytes] : []))[0];
  expect(unusedShare("src/never.js")).toBeGreaterThan(0.8);
  expect(unusedShare("src/main.js")).toBeLessThan(0.3);
});

test("through the real inspector proxy, a scripted device gives its bundle, and maps come from the given host only", async () => {
  const output = await buildWithMetro(metroApp(), { name: "index.bundle" });
  let strayRequests = 0;
  const elsewhere = await listen((_, response) => (strayRequests++, response.end("{}")));
  const { createDevMiddleware } = createRequire(import.meta.url)("@react-native/dev-middleware");
  const metro = await listen((request, response) =>
    devTools.middleware(request, response, () =>
      response.end(fs.readFileSync(`${output}/index.bundle${request.url?.includes(".map") ? ".map" : ""}`)),
    ),
  );
  const url = `http://127.0.0.1:${metro.port}`;
  const devTools = createDevMiddleware({ projectRoot: output, serverBaseUrl: url });
  metro.server.on("upgrade", (request, socket, head) => {
    const endpoint = devTools.websocketEndpoints[new URL(request.url ?? "", url).pathname];
    endpoint.handleUpgrade(request, socket, head, (client: WebSocket) => endpoint.emit("connection", client, request));
  });

  const device = new WebSocket(`ws://127.0.0.1:${metro.port}/inspector/device?device=1&name=Phone&app=shop`);
  onTestFinished(() => device.terminate());
  const capabilities = { nativePageReloads: true, nativeSourceCodeFetching: true };
  device.on("message", (data) => {
    const { event, payload } = JSON.parse(String(data));
    const send = (message: object) =>
      device.send(
        JSON.stringify({
          event: "wrappedEvent",
          payload: { pageId: payload.pageId, wrappedEvent: JSON.stringify(message) },
        }),
      );
    if (event === "getPages")
      device.send(
        JSON.stringify({
          event,
          payload: ["Shop", "Worklets"].map((title, id) => ({
            id: String(id),
            title,
            app: "shop",
            vm: "Hermes",
            capabilities,
          })),
        }),
      );
    if (event !== "wrappedEvent") return;
    const { id, method, params } = JSON.parse(payload.wrappedEvent);
    if (method === "Debugger.getScriptSource")
      return send({
        id,
        result: {
          scriptSource: params.scriptId === "1" ? fs.readFileSync(`${output}/index.bundle`, "utf8") : "other();",
        },
      });
    if (method !== "Debugger.enable") return send({ id, error: { message: "Unsupported method" } });
    send({ id, result: {} });
    send({
      method: "Debugger.scriptParsed",
      params: {
        scriptId: "1",
        url: `${url}/index.bundle//&platform=android`,
        sourceMapURL: `${url}/index.map?platform=android`,
      },
    });
    send({
      method: "Debugger.scriptParsed",
      params: { scriptId: "2", url: "../../escape.js", sourceMapURL: `http://127.0.0.1:${elsewhere.port}/x.map` },
    });
  });
  await until("the device's pages", async () => (await (await fetch(`${url}/json/list`)).json()).length === 2);

  const out = `${scratchFolder("captured")}/app`;
  expect(await cli(["capture", url, "--out", out])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/1 {2}Shop[^]*2 {2}Worklets/),
  });
  const { stdout, stderr } = await cli(["capture", url, "--out", out, "--page", "Shop", "--coverage", "--json"]);
  expect(JSON.parse(stdout).files).toEqual(["index.bundle", "index.bundle.map", "escape.js"]);
  expect([stderr, strayRequests]).toEqual([expect.stringMatching(/no coverage[^]*not on a host that was given/), 0]);
  expect((await cliJson(["why", out, "tiny"])).chains[0]).toHaveLength(3);
});
