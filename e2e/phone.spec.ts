import { expect, type Locator, type Page } from "@playwright/test";
import { SAMPLE_FEDERATION } from "../lib/client/local-builds";
import { buildShop } from "../test/support/bundlers";
import { expectAccessible, fillSignIn, openView, test } from "./support";

test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

/** Nothing scrolls sideways, and no control lies beyond the screen's edge. */
async function expectToFit(page: Page, shown: Locator) {
  await expect(shown.first()).toBeVisible();
  const overflowing = () =>
    page.evaluate(() => {
      const all = [...document.querySelectorAll("*")].filter(
        (each) => !each.closest("svg, .monaco-editor, .monaco-diff-editor"),
      );
      const canScroll = (each: Element) =>
        each === document.documentElement || getComputedStyle(each).overflowX === "auto";
      const scrolling = all.filter((each) => canScroll(each) && each.scrollWidth > each.clientWidth);
      const cutOff = all.filter(
        (each) => each.matches("button, select, input, nav a") && each.getBoundingClientRect().right > innerWidth,
      );
      return [...scrolling, ...cutOff].map((each) => each.outerHTML.slice(0, 160));
    });
  await expect.poll(overflowing, { message: page.url(), timeout: 5000 }).toEqual([]);
}

const table = (page: Page, name: string) => page.getByRole("table", { name, exact: true });

test("every view of a build fits a phone, and the treemap answers to taps", async ({ page, server }) => {
  await page.goto(server.url);
  await expectToFit(page, page.getByRole("link", { name: "Open the sample" }));
  await page.getByRole("link", { name: "Open the sample" }).tap();
  await expectToFit(page, page.getByRole("region", { name: "Top savings" }).getByRole("link", { name: /lodash/ }));

  await openView(page, "Packages");
  await page.getByRole("radio", { name: "Gzip" }).check();
  await expectToFit(page, table(page, "Packages").getByRole("columnheader", { name: "Gzip" }));
  const load = table(page, "Packages").getByRole("columnheader", { name: "Load" });
  await expect(load).toBeHidden();
  await page.getByRole("button", { name: /more column/ }).tap();
  await expect(load).toBeVisible();
  await page.getByRole("button", { name: "Fewer columns" }).tap();
  await page.getByRole("link", { name: "lodash", exact: true }).tap();
  await expectToFit(page, page.getByRole("list", { name: "Import chain" }));
  await expectAccessible(page);

  await openView(page, "Composition");
  const treemap = page.getByRole("img", { name: /Treemap/ });
  await expectToFit(page, treemap);
  await treemap.tap({ position: { x: 40, y: 8 } });
  await expect(page).toHaveURL(/zoom=/);
  await treemap.tap({ position: { x: 80, y: 150 } });
  await expectToFit(page, page.getByRole("region", { name: "Selected module" }).getByRole("table"));
  await expect(page.getByRole("tooltip")).toBeHidden();
  await page.getByRole("button", { name: "Close the module" }).tap();

  await openView(page, "Chunks");
  await expectToFit(page, page.getByRole("group", { name: "Round trip 2" }));
  await table(page, "Chunks").getByRole("link").last().tap();
  await expect(page.getByRole("button", { name: "Show all chunks" })).toBeInViewport();

  for (const [view, shown] of Object.entries({
    Savings: page.getByRole("list", { name: "Savings" }),
    "Stack trace": page.getByLabel("Stack trace"),
    "Source map": page.getByRole("application"),
  })) {
    await openView(page, view);
    await expectToFit(page, shown);
  }
  await page.getByRole("radio", { name: "Side by side" }).check();
  await expectToFit(page, page.getByRole("radio", { name: "Formatted" }));
  await page.getByRole("radio", { name: "Health" }).check();
  await expectToFit(page, page.getByRole("region", { name: "Checks" }));
});

test("the pages that a CI summary links to fit a phone, and so do those in the menu", async ({ page, server }) => {
  const slug = "a-project-with-a-rather-long-name";
  await server.call("POST /projects", { body: { slug } });
  const base = await server.upload(slug, await buildShop("esbuild"), { branch: "main" });
  const head = await server.upload(slug, await buildShop("esbuild", "v2"), {
    branch: "feature/suggestions-while-typing-in-the-search-box",
    commit: "3f2a9c1d",
    pullRequest: "482",
  });

  await page.goto(`${server.url}/compare?base=${base.id}&head=${head.id}`);
  await expectToFit(page, page.getByLabel("Password"));
  await fillSignIn(page);
  await expectToFit(page, table(page, "Causes").getByRole("columnheader", { name: "Total" }));
  for (const view of ["Files", "Packages", "Modules"]) {
    await openView(page, view);
    await expectToFit(page, table(page, view).getByRole("columnheader", { name: "Change" }));
  }
  await openView(page, "Treemap");
  await expectToFit(page, page.getByRole("img", { name: /Treemap/ }));

  await page.goto(`${server.url}/builds/${head.id}`);
  await page.getByRole("button", { name: "Actions" }).tap();
  await expectToFit(page, page.getByRole("link", { name: "See what changed" }));
  await page.getByRole("button", { name: "Share…" }).tap();
  await expectToFit(page, page.getByRole("dialog"));
  await page.getByRole("button", { name: "Close" }).tap();
  await page.getByRole("link", { name: slug }).tap();
  await expectToFit(page, table(page, "Builds"));

  for (const [name, shown] of Object.entries({
    Teams: table(page, "Members"),
    API: page.getByText("Upload a build"),
  })) {
    await page.getByRole("button", { name: "Menu" }).tap();
    await page.getByRole("link", { name, exact: true }).tap();
    await expectToFit(page, shown);
  }
  await page.goto(server.url + SAMPLE_FEDERATION);
  await page.getByRole("button", { name: /^shell, host/ }).tap();
  await expectToFit(page, page.getByRole("region", { name: "Selected app" }));
  await expect(table(page, "Shared packages").getByRole("cell", { name: /checkout.*out of range/ })).toBeVisible();
});
