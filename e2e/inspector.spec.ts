import fs from "node:fs";
import { expect, type Page } from "@playwright/test";
import { scratchFolder } from "../scripts/sample-apps";
import { buildShop, buildWithEsbuild, writeFiles } from "../test/support/bundlers";
import { buildCrashes, crashInNode } from "../test/support/crashes";
import { chooseFolder, drop, expectAccessible, fileIn, fillSignIn, openView, test } from "./support";

/** Really runs the shop in a page of its own, and returns its coverage and the stack of a crash. */
async function runShop(page: Page, folder: string) {
  const shop = await page.context().newPage();
  await shop.route("http://127.0.0.1/**", (route) =>
    route.fulfill({ path: folder + new URL(route.request().url()).pathname }),
  );
  await shop.coverage.startJSCoverage();
  await shop.goto("http://127.0.0.1/index.html");
  await shop.getByText("Cerrado").waitFor();
  const stack = await shop.evaluate<string>("try { checkout([{ grams: -1 }]) } catch (error) { error.stack }");
  const coverage = JSON.stringify(await shop.coverage.stopJSCoverage());
  await shop.close();
  return { stack, coverage };
}

test("a heatmap cell leads to the right original line, and hovering lights the other side", async ({
  page,
  server,
}) => {
  const filler = "x".repeat(2493);
  const quarters = Array.from({ length: 4 }, (_, line) => `const quarter${line + 1} = true;`);
  // A mapping owns only what its source can have produced.
  const original = [...quarters, ...quarters.map(() => `use("${filler}");`)].join("\n");
  const code = Array.from({ length: 4 }, (_, index) => `q${index + 1}("${filler}");`).join("");
  const map = {
    version: 3,
    sources: ["src/quarters.js"],
    sourcesContent: [original],
    mappings: "AAAA,o8EACA,o8EACA,o8EACA",
  };
  await chooseFolder(
    page,
    server,
    writeFiles(scratchFolder("quarters"), { "app.js": code, "app.js.map": JSON.stringify(map) }),
  );
  await openView(page, "Source map");
  const heatmap = page.getByRole("application");
  const { width, height } = (await heatmap.boundingBox()) ?? { width: 0, height: 0 };
  const position = { x: width / 2, y: height * 0.62 };
  await heatmap.hover({ position });
  await expect(page.getByRole("tooltip")).toContainText("src/quarters.js:3:0");
  await expectAccessible(page);
  await heatmap.click({ position });

  const left = page.getByRole("region", { name: "Original" });
  await expect(page.getByText(/src\/quarters\.js:3:0 became 1:\d+/)).toBeVisible();
  await expect(left.locator(".line-numbers").nth(2)).toHaveText(/2\.50\skB\s+3/);
  await left.getByText("quarter3").hover();
  await left.getByText("quarter4").hover();
  await expect(page.getByRole("region", { name: "Generated" }).locator("[class*=lit]").first()).toBeAttached();
  await left.getByText("quarter1").click();
  await expect(page.getByText("src/quarters.js:1:0 became 1:0")).toBeVisible();
  await page.getByLabel("Go to generated line:column").fill("1:9000");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/at=1(:|%3A)9000/);
  await page.reload();
  await expect(page.getByText("src/quarters.js:4:0 became 1:9000")).toBeVisible();
  await expectAccessible(page);
});

test("a stack pasted on a project finds its build and leads to the line that threw", async ({ page, server }) => {
  const folder = await buildShop("vite");
  const { stack } = await runShop(page, folder);
  await server.call("POST /projects", { body: { slug: "crashes" } });
  await server.upload("crashes", folder, { release: "3.1" });

  await page.goto(`${server.url}/projects/crashes?view=stack`);
  await fillSignIn(page);
  await page.getByRole("textbox", { name: "Stack trace" }).fill(stack.replace(/^/gm, "2026-01-01 ERROR "));
  await page.getByRole("button", { name: "Find the build and resolve" }).click();
  await page.getByRole("link", { name: "Open in the build" }).click();
  await expect(page.getByRole("list", { name: "Frames" })).toContainText(/linePrice.*totalPrice.*checkout/);
  await expectAccessible(page);
  await page.getByRole("link", { name: "src/util/price.js:5:" }).click();
  await expect(page.getByRole("region", { name: "Original" })).toContainText("RangeError");
  await expect(page.getByText(/src\/util\/price\.js:5:\d+.* became/)).toBeVisible();
});

test("dropped coverage shows what never ran, and a map can be checked and exported", async ({ page, server }) => {
  const folder = await buildShop("vite");
  const { coverage } = await runShop(page, folder);
  await chooseFolder(page, server, folder);
  await openView(page, "Composition");
  // A drop of three events is lost if the view under it is replaced between them, and this view loads on demand.
  await expect(page.getByRole("img", { name: /Treemap/ })).toBeVisible();
  await drop(page, `${writeFiles(scratchFolder("coverage"), { "coverage.json": coverage })}/coverage.json`);
  await expect(page.getByRole("columnheader", { name: "Unused" })).toBeVisible();
  await openView(page, "Source map");
  await page.getByLabel("Colour", { exact: true }).selectOption("coverage");
  await expect(page.getByRole("region", { name: "Legend" })).toContainText(/Never ran\d+ kB/);

  await page.getByRole("radio", { name: "Health" }).check();
  await expect(page.getByText("Valid", { exact: true })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Export" }).click();
  const downloading = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download" }).click();
  const sourcesIn = (path: string) => JSON.parse(fs.readFileSync(path, "utf8")).sources;
  expect(sourcesIn(await (await downloading).path())).toEqual(
    sourcesIn(`${folder}/${fileIn(folder, /index.*\.js\.map$/)}`),
  );
});

test("a stack of another release is doubted first, and its frames lead into formatted code", async ({
  page,
  server,
}) => {
  const stack = crashInNode(await buildCrashes("esbuild")).call;
  await chooseFolder(page, server, await buildCrashes("esbuild", "line"));
  await openView(page, "Stack trace");
  await page.getByRole("textbox", { name: "Stack trace" }).fill(`${stack}\nCaused by: ${stack}`);
  await expect(page.getByRole("alert").filter({ hasText: "looks like another build's" })).toBeVisible();
  await expect(page.getByRole("heading", { name: /^Caused by Error: failed/ })).toBeVisible();
  await expectAccessible(page);

  await page
    .getByRole("link", { name: /^src\/parts\.js/ })
    .first()
    .click();
  const generated = page.getByRole("region", { name: "Generated" });
  await expect(generated.getByRole("radio", { name: "Formatted" })).toBeChecked();
  await generated.locator(".view-line").getByText("Error", { exact: true }).first().click();
  await expect(page.getByText(/src\/parts\.js:5:12.* became/)).toBeVisible();
  await generated.getByRole("radio", { name: "Raw" }).check();
  await expect(page).toHaveURL(/code=raw/);
});

test("a map with no text takes it from the source folder, and then gives it as a zip", async ({ page, server }) => {
  const root = writeFiles(scratchFolder("textless"), {
    "src/main.js": "export const greeting = 'hello';\nconsole.log(greeting);\n",
  });
  await chooseFolder(page, server, await buildWithEsbuild(root, { sourcesContent: false }));
  await openView(page, "Source map");
  await page.getByRole("radio", { name: "Side by side" }).check();
  const original = page.getByRole("region", { name: "Original" });
  await expect(original).toContainText("No source text");
  await expectAccessible(page);
  await original.getByLabel("Choose the source folder…").setInputFiles(`${root}/src`);
  await expect(original).toContainText("export const greeting");

  const downloading = page.waitForEvent("download");
  await page.getByRole("button", { name: "Sources" }).click();
  expect(fs.readFileSync(await (await downloading).path(), "latin1")).toMatch(/^PK[^]*src\/main\.js/);
});
