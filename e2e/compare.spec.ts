import fs from "node:fs";
import { expect } from "@playwright/test";
import { buildShop } from "../test/support/bundlers";
import { cli } from "../test/support/server";
import { expectAccessible, fillSignIn, openView, test } from "./support";

test("two uploads, the summary's link, and the code diff of the import that did it", async ({ page, server }) => {
  const slug = "releases";
  await server.call("POST /projects", { body: { slug } });
  const { token } = await server.call("POST /projects/{slug}/tokens", { slug, body: { name: "CI", scope: "upload" } });
  const upload = async (release: "v1" | "v2") =>
    cli(
      [
        "upload",
        await buildShop("vite", release),
        "--url",
        server.url,
        "--project",
        slug,
        "--branch",
        "main",
        "--release",
        release,
      ],
      { env: { CHUNKSCOPE_TOKEN: token } },
    );
  await upload("v1");
  const { stdout } = await upload("v2");

  await page.goto(/\[Full comparison\]\((.*?)\)/.exec(stdout)?.[1] ?? "");
  await fillSignIn(page);
  await expect(page.getByText(/Initial load \+.* lodash .* is new, imported by src\/ui\/search\.js/)).toBeVisible();
  await expect(page.getByText("Compared with v1, then the newest build on main")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("table", { name: "Causes" }).getByRole("link", { name: "src/ui/search.js" }).first().click();
  const code = page.getByRole("region", { name: "Code" });
  await expect(code.locator(".editor.original")).toContainText("lodash-es/debounce.js");
  await expect(code.locator(".editor.modified")).toContainText(/import\s_\sfrom\s"lodash"/);
  await expect(code.locator(".line-insert").first()).toBeAttached();

  await openView(page, "Packages");
  const downloading = page.waitForEvent("download");
  await page.getByRole("button", { name: "Packages as CSV" }).click();
  expect(fs.readFileSync(await (await downloading).path(), "utf8")).toMatch(/\r\nlodash,,added,0,\d+,\d+\r\n/);
  await openView(page, "Treemap");
  await expectAccessible(page);

  await page.getByRole("link", { name: slug }).click();
  await expect(page.getByRole("group", { name: "Size over time" })).toContainText("v2");
  await expectAccessible(page);
  await page.getByRole("group", { name: "Size over time" }).getByRole("link", { name: /^v2/ }).click();
  await page.getByRole("link", { name: "v2", exact: true }).click();
  await page.getByRole("link", { name: "Show" }).first().click();
  await expect(page.getByRole("list", { name: "Import chain" })).toContainText(
    /src\/main\.js.*src\/ui\/search\.js.*lodash/,
  );
  await expectAccessible(page);
});

test("two dropped builds from different bundlers are compared without an account", async ({ page, server }) => {
  await page.goto(`${server.url}/compare`, { waitUntil: "networkidle" });
  await page
    .getByRole("region", { name: "Before" })
    .locator("input[webkitdirectory]")
    .setInputFiles(await buildShop("esbuild", "v1"));
  await expect(page).toHaveURL(/base=local/);
  await page.getByRole("region", { name: "After" }).getByLabel("Build").selectOption({ label: "Sample shop 2.0" });
  await expect(page.getByText(/lodash .* is new, imported by src\/ui\/search\.js\./)).toBeVisible();
});
