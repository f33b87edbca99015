import { expect } from "@playwright/test";
import { scratchFolder } from "../scripts/sample-apps";
import { buildShop, writeFiles } from "../test/support/bundlers";
import { OWNER, startServer } from "../test/support/server";
import { chooseFolder, drop, expectAccessible, fillSignIn, openView, test } from "./support";

test("drop a build, explore it, sign in, save it, and find it after a restart", async ({ page }) => {
  const build = await buildShop("webpack");
  let server = await startServer();
  try {
    await page.goto(server.setupLink ?? "", { waitUntil: "networkidle" });
    await page.getByLabel("Name").fill(OWNER.name);
    await page.getByLabel("Email").fill(OWNER.email);
    await page.getByLabel("Password").fill(OWNER.password);
    await page.getByRole("button", { name: "Create account" }).click();
    await page.getByRole("button", { name: /Sign out/ }).click();
    await expect(page.getByRole("link", { name: "Sign in" })).toBeVisible();

    const sent: string[] = [];
    page.on("request", (request) => void (request.method() !== "GET" && sent.push(request.url())));
    await drop(page, build);
    await expect(page.getByRole("table", { name: "Largest packages" })).toContainText("react-dom");

    await openView(page, "Composition");
    await page.getByRole("img", { name: /Treemap/ }).click({ position: { x: 30, y: 8 } });
    await expect(page.getByRole("navigation", { name: "Zoom" })).toContainText(/react-dom \(main\.\w+\.js\)/);
    await page.keyboard.press("/");
    await page.keyboard.type("price");
    await page.keyboard.press("Enter");
    const source = page.getByRole("region", { name: "Selected module" });
    await expect(source).toContainText("BULK_GRAMS");
    await expect(source.getByRole("table", { name: "Files that hold it" })).toContainText(/main\.\w+\.js/);
    expect(sent).toEqual([]);

    await page.getByRole("button", { name: "Save to project" }).click();
    await fillSignIn(page);
    await page.getByLabel("Project name").fill("shop");
    await page.getByLabel("Release").fill("1.0.0");
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.waitForURL(/\/builds\/\w+\?.*select=/);
    await expect(source).toContainText("BULK_GRAMS");
    const link = page.url();

    await server.stop();
    server = await startServer({ dataDir: server.dataDir, port: Number(new URL(server.url).port) });
    await page.goto(server.url);
    await page.getByRole("link", { name: "shop" }).click();
    await page
      .getByRole("table", { name: "Builds" })
      .getByRole("link", { name: /1\.0\.0/ })
      .click();
    await expect(page.getByRole("table", { name: "Largest packages" })).toContainText("react-dom");

    // A stranger with the link signs in, and is at the very same view.
    await page.context().clearCookies();
    await page.goto(link);
    await fillSignIn(page);
    await expect(source).toContainText("BULK_GRAMS");
  } finally {
    await server.dispose();
  }
});

test("the sample works by keyboard, keeps its view in the URL, and is accessible", async ({ page, server }) => {
  await page.goto(server.url);
  await expectAccessible(page);
  await page.getByRole("link", { name: "Open the sample" }).click();
  await expect(page.getByRole("table", { name: "Initial load per entry" })).toContainText("index.html");
  await expectAccessible(page);

  await page.keyboard.press("2");
  await page.getByRole("radio", { name: "Packages" }).check();
  await page.getByLabel("Load", { exact: true }).selectOption("async");
  // Changes in quick succession are written to the history as one.
  await expect(page).toHaveURL(/load=async/);
  await page.getByRole("treegrid").focus();
  for (const key of ["g", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/view=composition&group=package&load=async&metric=gzip&select=marked&zoom=marked$/);
  await page.reload();
  await expect(page.getByRole("navigation", { name: "Zoom" })).toContainText("marked");
  await expectAccessible(page);
  const refetches: string[] = [];
  page.on("request", (request) => /local\/sample\?.*_rsc/.test(request.url()) && refetches.push(request.url()));
  await page.goBack();
  await expect(page.getByRole("treegrid")).toContainText("date-fns");
  await expect(page.getByRole("treegrid")).not.toContainText("react-dom");
  expect(refetches).toEqual([]);

  await page.keyboard.press("3");
  await page.getByRole("link", { name: "lodash", exact: true }).click();
  await expect(page.getByRole("region", { name: "Selected package" })).toContainText("node_modules/lodash");
  await expectAccessible(page);
  await page.goto(`${server.url}/api-reference`);
  await page.getByText("Upload a build").click();
  await expect(page.getByText("ciUrl?: string")).toBeVisible();
  await expectAccessible(page);
});

test("a dropped build survives a reload, and its names stay text", async ({ page, server }) => {
  const name = "<img src=x onerror=alert(1)>.js";
  await chooseFolder(
    page,
    server,
    writeFiles(scratchFolder("markup"), {
      "a.js": "a();",
      "a.js.map": JSON.stringify({ version: 3, sources: [name], mappings: "AAAA" }),
    }),
  );
  await openView(page, "Composition");
  await expect(page).toHaveURL(/view=composition/);
  await page.reload();
  await page.getByRole("treegrid").getByText(name).click();
  await expect(page.getByText("leaves out its sourcesContent")).toBeVisible();
  await expect(page.locator("img")).toHaveCount(0);
});

test("a pasted map opens, and unusable files are explained", async ({ page, server }) => {
  await page.goto(server.url, { waitUntil: "networkidle" });
  await page
    .locator("input[type=file]:not([webkitdirectory])")
    .setInputFiles({ name: "build.zip", mimeType: "application/zip", buffer: Buffer.from("PK\x03\x04 cut off") });
  await expect(page.getByRole("dialog")).toContainText("build.zip is damaged or cut off");
  await page.keyboard.press("Escape");
  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    JSON.stringify({ version: 3, sources: ["node_modules/pasted/i.js"], mappings: "AAAA,oBAAA" }),
  );
  await expect(page.getByText("Only source maps were given")).toBeVisible();
});

test("decoding can be cancelled", async ({ page, server }) => {
  const started = page.waitForEvent("worker");
  await page.goto(server.url, { waitUntil: "networkidle" });
  // The code that reads pages never arrives, so the decoding is certain to be under way.
  await page.context().route(/\/_next\/static\/chunks\//, () => {});
  await page
    .locator("input[type=file]:not([webkitdirectory])")
    .setInputFiles(["a.js", "a.html"].map((name) => ({ name, mimeType: "text/plain", buffer: Buffer.from("a();") })));
  const closed = (await started).waitForEvent("close");
  await page.getByRole("button", { name: "Cancel" }).click();
  await closed;
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page).toHaveURL(`${server.url}/`);
});

test("a new project shows how to upload, and makes a token that works", async ({ page, server }) => {
  await page.goto(`${server.url}/sign-in`, { waitUntil: "networkidle" });
  await fillSignIn(page);
  await page.getByRole("button", { name: "New project" }).click();
  await page.getByLabel("Project name").fill("empty");
  await page.getByRole("button", { name: "Create project" }).click();
  await expect(page.getByText(`${server.url}/cli.tgz upload dist --url ${server.url} --project empty`)).toBeVisible();
  await page.getByLabel("Token name").fill("Script");
  await page.getByLabel("May").selectOption("read");
  await page.getByRole("button", { name: "Create token" }).click();
  const token = await page.getByText(/^chunkscope_/).innerText();
  expect((await server.fetch("/projects/empty/builds", { headers: { authorization: `Bearer ${token}` } })).status).toBe(
    200,
  );
  await expectAccessible(page);
});
