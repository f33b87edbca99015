import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { buildShop } from "../test/support/bundlers";
import { cli, launch, stopProcess, until } from "../test/support/server";
import { expectAccessible, openView, test } from "./support";

async function opened(builds: string[], look: (url: string) => Promise<void>) {
  const { child, printed } = launch(["open", ...builds]);
  try {
    await look(await until("the address", () => /^http\S+/m.exec(printed.stdout)?.[0]));
  } finally {
    expect(await stopProcess(child, "SIGINT")).toBe(0);
  }
}

test("open shows a build with its code, and a comparison, with no database", async ({ page }) => {
  const [base, head] = [await buildShop("esbuild"), await buildShop("esbuild", "v2")];
  await opened([base], async (url) => {
    await page.goto(url);
    // A lost connection is not the end of the view.
    await page.context().route(/\/files$/, (route) => route.abort());
    await openView(page, "Source map");
    await expect(page.getByRole("heading", { name: "Cannot load the map" })).toBeVisible();
    await page.context().unroute(/\/files$/);
    await page.getByRole("button", { name: "Try again" }).click();
    await expect(page.getByRole("application")).toBeVisible();
    await expect(page.getByRole("button", { name: "Save to project" })).toBeHidden();
    expect((await fetch(new URL("/opened/opened-guess", url))).status).toBe(404);
  });
  await opened([base, head], async (url) => {
    await page.goto(url);
    await openView(page, "Treemap");
    await expect(page.getByRole("img", { name: /Treemap/ })).toBeVisible();
  });
});

test("analyze --html writes one file that works from disk, and keeps names as text", async ({ page }) => {
  const build = await buildShop("esbuild");
  const name = "</script><img src=x>.js";
  fs.writeFileSync(path.join(build, "odd.js"), "a=1;");
  fs.writeFileSync(path.join(build, "odd.js.map"), JSON.stringify({ version: 3, sources: [name], mappings: "AAAA" }));
  const file = path.join(build, "../reports/report.html");
  expect(await cli(["analyze", build, "--html", file])).toMatchObject({ status: 0 });
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await expect(page.getByText("odd.js").first()).toBeVisible();
  await openView(page, "Composition");
  await page.getByRole("img", { name: /Treemap/ }).click({ position: { x: 200, y: 200 } });
  await expect(page.getByText("has its sizes, but not its code")).toBeVisible();
  await expectAccessible(page);
  expect(requests).toHaveLength(1);
});
