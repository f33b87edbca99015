import { expect } from "@playwright/test";
import { scratchFolder } from "../scripts/sample-apps";
import { writeFiles } from "../test/support/bundlers";
import { chooseFolder, test } from "./support";

test("routes and savings come before findings, and a wall of like ones is one row", async ({ page, server }) => {
  const pages = Array.from({ length: 30 }, (_, index) => [
    [`${index}.html`, `<script src="${index}.js"></script>`],
    [`${index}.js`, `console.log(${index}, "${"unmapped ".repeat(300)}");`],
  ]);
  await chooseFolder(page, server, writeFiles(scratchFolder("wall"), Object.fromEntries(pages.flat())));
  await expect(page.getByRole("heading", { level: 2 })).toContainText([/^Initial load/, "Top savings", "Findings"]);

  const findings = page.getByRole("region", { name: "Findings" });
  const links = findings.getByRole("link", { name: "Show" });
  await expect(findings.getByRole("listitem")).toHaveCount(1);
  await findings.getByRole("button", { name: /map-missing 30 findings/ }).click();
  await expect(links).toHaveCount(20);
  await findings.getByRole("button", { name: "Show 10 more" }).click();
  await expect(links).toHaveCount(30);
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
