import { expect, type Page } from "@playwright/test";
import { launch, stopProcess, until } from "../test/support/server";
import { siteOnDisk } from "../test/support/two-targets";
import { chooseFolder, expectAccessible, fillSignIn, openView, test } from "./support";

const switchOn = (page: Page) => page.getByRole("radiogroup", { name: "Target" });
const choose = (page: Page, name: string) => switchOn(page).getByRole("radio", { name }).click();

async function expectPackage(page: Page, name: string, absent: string) {
  const packages = page.getByRole("table", { name: "Packages" });
  await expect(packages.getByText(name, { exact: true })).toBeVisible();
  await expect(packages.getByText(absent, { exact: true })).toHaveCount(0);
}

test("a stored build and its comparison switch targets, and keep the choice in the URL", async ({ page, server }) => {
  const slug = "targets";
  await server.call("POST /projects", { body: { slug } });
  const single = await server.upload(slug, siteOnDisk({ server: null }), { branch: "main" });
  await server.upload(slug, siteOnDisk(), { branch: "main" });
  const { id, url } = await server.upload(slug, siteOnDisk({ server: 9000 }), { branch: "main" });

  await page.goto(`${url}?view=packages`);
  await fillSignIn(page);
  await expectPackage(page, "ui", "db");
  await choose(page, "server");
  await expect(page).toHaveURL(/target=server/);
  await page.reload();
  await expectPackage(page, "db", "ui");
  await openView(page, "Overview");
  await expectAccessible(page);

  await page.getByRole("link", { name: "See what changed" }).click();
  await expect(page.getByRole("table", { name: "Causes" }).getByText("db", { exact: true })).toBeVisible();
  await choose(page, "browser");
  await expect(page).not.toHaveURL(/target=/);
  await expect(page.getByRole("table", { name: "Causes" }).getByText("db", { exact: true })).toHaveCount(0);

  await page.goto(`${server.url}/compare?base=${single.id}&head=${id}&target=server`);
  await expect(page.getByText("The earlier build has no target “server”.")).toBeVisible();
  await page.getByRole("button", { name: "Compare the default target" }).click();
  await expect(page.getByText("Only the later build has server.")).toBeVisible();
  await expect(switchOn(page)).toHaveCount(0);

  await page.goto(`${server.url}/projects/${slug}?target=server`);
  await expect(page.getByRole("group", { name: "Size over time" }).getByRole("link")).toHaveCount(2);
  await expect(page.getByRole("table", { name: "Builds" }).getByRole("row").nth(1)).toContainText(/9\.\d\d kB/);
});

test("a dropped build that an earlier version kept has its targets, and a stack finds its own", async ({
  page,
  server,
}) => {
  await chooseFolder(page, server, siteOnDisk());
  const ageKeptBuild = () =>
    page.evaluate(async () => {
      const resultOf = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await resultOf(indexedDB.open("chunkscope"));
      const builds = database.transaction("builds", "readwrite").objectStore("builds");
      const id = location.pathname.split("/")[2];
      const kept = await resultOf(builds.get(id));
      if (!kept) return false;
      const { target, targets, ...report } = kept.report;
      await resultOf(builds.put({ ...kept, report: { ...report, analyzerVersion: 1 } }, id));
      return true;
    });
  await expect.poll(ageKeptBuild).toBe(true);
  await page.reload();

  await openView(page, "Stack trace");
  await page.getByRole("textbox").fill("at f (/srv/server/render.js:1:1)");
  await page.getByRole("link", { name: "Resolve it in server" }).click();
  await expect(page.getByText("1 of 1 frame resolved")).toBeVisible();
  await expect(switchOn(page).getByRole("radio", { name: "server" })).toBeChecked();
  await openView(page, "Packages");
  await expectPackage(page, "db", "ui");
});

test("`open --target` starts at that target, and serves the others", async ({ page }) => {
  const { child, printed } = launch(["open", siteOnDisk(), "--target", "server", "--no-browser"]);
  try {
    await page.goto(`${await until("the address", () => /http\S+/.exec(printed.stdout)?.[0])}&view=packages`);
    await expectPackage(page, "db", "ui");
    await choose(page, "browser");
    await expectPackage(page, "ui", "db");
  } finally {
    await stopProcess(child);
  }
});
