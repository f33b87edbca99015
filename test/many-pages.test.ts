import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import type { Report } from "@/lib/report/types";
import { filesOf } from "./support/fixtures";
import { cliJson, startServer, tempFolder } from "./support/server";

const PAGES = 1010;

test("a site with over a million ways to load a chunk has them all in its JSON, unless asked to be compact", async () => {
  const names = Array.from({ length: PAGES }, (_, at) => `p${at}`);
  const site: Record<string, string> = { "app.js": names.map((name) => `r(()=>import("./${name}.js"));`).join("") };
  for (const name of names) {
    site[`${name}.js`] = `export default "${name}";`;
    site[`${name}.html`] = '<script type="module" src="/app.js"></script>';
  }
  const folder = tempFolder();
  for (const [name, text] of Object.entries(site)) fs.writeFileSync(path.join(folder, name), text);
  const server = await startServer();
  onTestFinished(() => server.dispose());
  await server.call("POST /projects", { body: { slug: "site" } });
  const { id } = await server.upload("site", filesOf(site));

  const outlineOf = ({ entries, lazyGraph }: Report) => ({
    lengths: [...new Set(entries.map(({ asyncFiles }) => asyncFiles.length))].sort(),
    hasGraph: lazyGraph !== undefined,
  });
  const whole = { lengths: [PAGES], hasGraph: false };
  expect(outlineOf(await cliJson(["analyze", folder]))).toEqual(whole);
  expect(outlineOf(await server.call("GET /builds/{id}/report", { id }))).toEqual(whole);
  const compact = await server.call("GET /builds/{id}/report", { id, query: { compact: "true" } });
  expect(outlineOf(compact)).toEqual({ lengths: [0, PAGES], hasGraph: true });
});
