import { expect, test } from "vitest";
import { plainFiles, routesOf, targetsOf } from "@/test/support/routes";

test.each(["_worker.js", "_worker.js/index.js"])("Cloudflare's %s is the server", async (worker) => {
  const output = { ...plainFiles(worker, "assets/app.js"), "_routes.json": {}, "nitro.json": {} };
  expect(await targetsOf(output)).toEqual({ browser: ["assets"], server: ["_worker.js"] });
});

test("each of Vercel's functions is an entry of the server", async () => {
  const output = {
    ...plainFiles(
      "static/app.js",
      "functions/api/pay.func/index.js",
      "functions/api/pay.func/bank.js",
      "functions/render.func/main.js",
    ),
    "functions/api/pay.func/.vc-config.json": {},
    "functions/render.func/.vc-config.json": {},
    "config.json": { version: 3 },
  };
  expect(await targetsOf(output)).toEqual({ browser: ["static"], server: ["functions"] });
  expect(await routesOf(output, "server")).toEqual({ "api/pay.func": "bank.js index.js", "render.func": "main.js" });
});
