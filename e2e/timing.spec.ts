import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { cli, tempFolder } from "../test/support/server";
import { buildShop, serveSite, shopPage } from "../test/support/site";
import { chooseFolder, drop, expectAccessible, openView, test } from "./support";

test("a measured page shows its requests and CPU time, and its profile works on the plain build", async ({
  page,
  server,
}) => {
  const [build, out] = [await buildShop(), tempFolder()];
  const other = await serveSite(null, () => ({ body: "self.tag = 1" }));
  const site = await serveSite(build, (name) =>
    name === "/" ? { body: shopPage(`<script src="${other.origin}/tag.js"></script>`) } : undefined,
  );
  const { status } = await cli(["measure", site.origin, "--out", out, "--timeout", "90", "--wait", "0"]);
  for (const each of [site, other]) each.stop();
  expect(status).toBe(0);

  await chooseFolder(page, server, out);
  await openView(page, "Timing");
  await expect(
    page.getByRole("table", { name: "Requests" }).getByRole("row", { name: /main\.js.*gzip/ }),
  ).toBeVisible();
  await expect(page.getByRole("table", { name: "Third parties" })).toContainText(other.host);
  const slowest = page.getByRole("table", { name: "CPU time by function" }).getByRole("row").nth(1);
  await expect(slowest).toContainText("priceBasket");
  await expectAccessible(page);
  await page.getByRole("link", { name: "Show in the treemap" }).click();
  await expect(page.getByRole("radio", { name: "By CPU time" })).toBeChecked();

  const compressed = path.join(tempFolder(), "profile.json.gz");
  fs.writeFileSync(compressed, gzipSync(fs.readFileSync(path.join(out, "_measurement/page-1.cpuprofile"))));
  await chooseFolder(page, server, build);
  await expect(page.getByRole("table", { name: "Files" })).toBeVisible();
  await drop(page, compressed);
  await expect(slowest).toContainText("priceBasket");
});
