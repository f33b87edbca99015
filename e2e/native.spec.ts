import fs from "node:fs";
import { expect } from "@playwright/test";
import { buildWithMetro, canRunHermes, compileWithHermes, metroApp } from "../test/support/metro";
import { chooseFolder, expectAccessible, openView, test } from "./support";

test("a RAM bundle and a pasted log give modulePaths.js", async ({ page, server }) => {
  await chooseFolder(page, server, await buildWithMetro(metroApp(), { ram: "indexed" }));
  await openView(page, "React Native");
  await page.getByLabel("Device log").fill("Loading RAM bundle module with ID: (0)");
  await expect(page.getByText("This start loaded 1 module")).toBeVisible();
  await expectAccessible(page);
  const downloading = page.waitForEvent("download");
  await page.getByRole("button", { name: "modulePaths.js" }).click();
  expect(fs.readFileSync(await (await downloading).path(), "utf8")).toMatch(
    /^module\.exports = \[\n {2}".*index\.js"\n\];/,
  );
});

test("Hermes bytecode shows a module's strings, and its functions beside their source", async ({ page, server }) => {
  test.skip(!canRunHermes, "There is no Hermes compiler for this machine.");
  await chooseFolder(
    page,
    server,
    compileWithHermes("hermes-compiler", `${await buildWithMetro(metroApp(), { minify: false })}/index.android.bundle`)
      .output,
  );
  await openView(page, "React Native");
  await expect(page.getByRole("table", { name: "Parts of the bytecode" })).toContainText("Hermes header");
  await openView(page, "Composition");
  await page.getByPlaceholder("Search modules").fill("menu.json");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("table", { name: "Largest strings and literals" })).toContainText("Tarrazú");
  await expectAccessible(page);
  await openView(page, "Source map");
  await page.getByRole("radio", { name: "Side by side" }).check();
  await page.getByTitle("Choose a source").click();
  await page.getByLabel("Search sources").fill("price");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("region", { name: "Original" })).toContainText("line.cents");
  await page.getByRole("region", { name: "Original" }).getByText("cents").click();
  await expect(page.getByRole("region", { name: "Generated" })).toContainText(/function\sprice:/);
});
