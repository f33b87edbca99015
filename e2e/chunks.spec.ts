import { expect } from "@playwright/test";
import { lazyApp, withEsbuild, withVite } from "../test/support/lazy-app";
import { chooseFolder, expectAccessible, openView, test } from "./support";

test("the Chunks view leads from a lazy chunk to its import, and keeps the choice in the URL", async ({
  page,
  server,
}) => {
  await chooseFolder(page, server, await withEsbuild(lazyApp()));
  await expect(page.getByRole("table", { name: "Files" })).toContainText("src/pages/orders.js");
  await openView(page, "Chunks");
  await expect(page.getByRole("group", { name: "Round trip 3" })).toContainText("src/table.js");
  await expectAccessible(page);
  await page
    .getByRole("group", { name: "Round trip 2" })
    .getByRole("button", { name: /orders/ })
    .click();
  await page.reload();
  await expect(page.getByRole("table", { name: "Loaded by" })).toContainText(
    'src/main.js:4 import("./pages/orders.js")',
  );
  await expect(page.getByText(/2 files, .* in 2 round trips/)).toBeVisible();
  await expectAccessible(page);
});

test("a comparison names the edit behind a cascade, and its cure", async ({ page, server }) => {
  const keys: string[] = [];
  for (const hours of ["8 to 18", "9 to 17"]) {
    await chooseFolder(page, server, await withVite(lazyApp(hours)));
    await page.waitForURL(/\/local\//);
    keys.push(`local:${new URL(page.url()).pathname.split("/").pop()}`);
  }
  await page.goto(`${server.url}/compare?base=${keys[0]}&head=${keys[1]}`);
  await expect(page.getByRole("table", { name: "What forces the download" })).toContainText(
    "src/pages/help.js was edited",
  );
  await expect(page.getByText("build.chunkImportMap")).toBeVisible();
  await expectAccessible(page);
});
