import fs from "node:fs";
import path from "node:path";
import { expect } from "@playwright/test";
import { tempFolder } from "../test/support/server";
import { chooseFolder, test } from "./support";

const CHUNKS = 12;

/** Its maps are large enough to be worth more workers. */
function manyChunks() {
  const folder = tempFolder();
  for (let index = 0; index < CHUNKS; index++) {
    const map = {
      version: 3,
      sources: [`node_modules/p${index}/a.js`],
      sourcesContent: ["x".repeat(4e6)],
      mappings: "AAAA",
    };
    fs.writeFileSync(path.join(folder, `c${index}.js`), `a=${"1".repeat(1000 * (index + 1))};`);
    fs.writeFileSync(path.join(folder, `c${index}.js.map`), JSON.stringify(map));
  }
  return folder;
}

test("a build of many chunks is measured on every core, with the same result", async ({ context, server }) => {
  const folder = manyChunks();
  const openWith = async (cores: number) => {
    const page = await context.newPage();
    await page.addInitScript(`Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} })`);
    let workers = 0;
    page.on("worker", () => workers++);
    await chooseFolder(page, server, folder);
    const started = workers;
    await page.goto(`${page.url()}?view=packages`);
    await expect(page.getByText(`p${CHUNKS - 1}`, { exact: true })).toBeVisible();
    return { started, packages: await page.getByRole("table").innerText() };
  };
  const [few, many] = [await openWith(2), await openWith(8)];
  expect(many.packages).toBe(few.packages);
  expect(many.started).toBeGreaterThanOrEqual(few.started + 2);
});
