import { expect } from "@playwright/test";
import { filesOf } from "../test/support/fixtures";
import { shopSite } from "../test/support/shop-site";
import { expectAccessible, fillSignIn, test } from "./support";

test("a project's list shows changes, and its chart follows a route or a package to the cause of a step", async ({
  page,
  server,
}) => {
  const { slug } = await server.call("POST /projects", { body: { slug: "followed" } });
  const sites = [
    shopSite({ hasCart: false }),
    shopSite({ chartsIn: "admin" }),
    shopSite({ chartsIn: "cart" }),
    shopSite({ chartsIn: "cart", chartsBytes: 9000 }),
  ];
  for (const [index, site] of sites.entries())
    await server.upload(slug, filesOf(site), { branch: "main", release: `v${index + 1}` });
  const diffs: string[] = [];
  page.on("request", (request) => void (request.url().includes("/diff") && diffs.push(request.url())));
  await page.goto(`${server.url}/projects/${slug}?metric=bytes`);
  await fillSignIn(page);
  const rows = page.getByRole("table", { name: "Builds" }).getByRole("row");
  await expect(rows.last()).toContainText("no baseline");

  const chart = page.getByRole("group", { name: "Size over time" });
  const causes = page.getByRole("list", { name: "Causes" });
  await page.getByLabel("Follow").selectOption("entry:cart.html");
  await expect(chart.getByRole("link", { name: "v1: does not have cart.html" })).toBeVisible();
  expect(diffs).toEqual([]);
  await chart.getByRole("link", { name: /^v3/ }).click();
  await expect(page).toHaveURL(/step=/);
  await page.reload();
  await expect(causes).toContainText("+4.00 kBcharts is new, imported by src/cart.js");
  await expectAccessible(page);

  await page.getByLabel("Follow").selectOption("package:charts");
  await expect(chart.getByRole("link", { name: "v1: 0 B" })).toBeVisible();
  await expect(page.getByText("Nothing in charts changed")).toBeVisible();
  await page.getByRole("button", { name: "Later step" }).click();
  await expect(causes).toContainText("+5.00 kBnode_modules/charts/index.js changed");

  await page.setViewportSize({ width: 390, height: 800 });
  const change = rows.nth(1).getByRole("link", { name: /^\+5\.00 kB\. Compared with v3/ });
  await expect.poll(async () => (await change.boundingBox())?.x).toBeLessThan(340);
  await change.click();
  await expect(page.getByRole("table", { name: "Causes" })).toContainText("charts grew");
});
