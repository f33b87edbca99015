import { expect } from "@playwright/test";
import { scratchFolder } from "../scripts/sample-apps";
import { writeFiles } from "../test/support/bundlers";
import { chooseFolder, openView, test } from "./support";

test("routes and savings come before findings, and a wall of like ones is one row", async ({ page, server }) => {
  const pages = Array.from({ length: 210 }, (_, index) => [
    [`${index}.html`, `<script src="${index}.js"></script>`],
    [`${index}.js`, `console.log(${index}, "${"unmapped ".repeat(300)}");`],
  ]);
  await chooseFolder(page, server, writeFiles(scratchFolder("wall"), Object.fromEntries(pages.flat())));
  await expect(page.getByRole("heading", { level: 2 })).toContainText([/^Initial load/, "Top savings", "Findings"]);

  const findings = page.getByRole("region", { name: "Findings" });
  const links = findings.getByRole("link", { name: "Show" });
  await expect(findings.getByRole("listitem")).toHaveCount(1);
  await findings.getByRole("button", { name: /map-missing 210 findings/ }).click();
  await expect(links).toHaveCount(20);
  await findings.getByRole("button", { name: "Show 190 more" }).click();
  await expect(links).toHaveCount(210);

  // So many pages are searched, not listed.
  await openView(page, "Composition");
  await page.getByRole("button", { name: "Entry: All pages" }).click();
  await page.getByRole("dialog").getByRole("textbox").fill("207");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/entry=207\.html/);
  await expect(page.getByRole("treegrid")).toContainText("207.js");
});

test("a drag is accepted as it enters, so that a view can be swapped under it", async ({ page, server }) => {
  await page.goto(server.url, { waitUntil: "networkidle" });
  const isAccepted = await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["a();"], "a.js"));
    return !document.body.dispatchEvent(new DragEvent("dragenter", { dataTransfer, bubbles: true, cancelable: true }));
  });
  expect(isAccepted).toBe(true);
});
