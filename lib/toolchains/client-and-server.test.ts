import path from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "@/test/support/bundlers";
import { contentsOf } from "@/test/support/fixtures";
import { plainFiles, targetsOf } from "@/test/support/routes";

test("Vite's two builds for server rendering are two targets", async () => {
  const root = writeFiles(scratchFolder("loading"), {
    "index.html": "<script type=module src=./main.js></script>",
    "main.js": "console.log(1)",
    "render.js": 'import fs from "node:fs"; export const render = () => fs.readFileSync("index.html");',
  });
  await build({ root, logLevel: "silent", build: { outDir: "dist/client" } });
  await build({ root, logLevel: "silent", build: { outDir: "dist/server", ssr: "render.js" } });
  expect(await targetsOf(await contentsOf(path.join(root, "dist")))).toEqual({
    browser: ["client"],
    server: ["server"],
  });
});

test("a site's own folders of those names stay in the site", async () => {
  expect(await targetsOf(plainFiles("client/a.js", "server/status.js"))).toEqual({ browser: ["client", "server"] });
});
