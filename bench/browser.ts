import { chromium, type Locator, type Page } from "@playwright/test";
import { findBrowser } from "../lib/node/find-browser";
import { BIN, startServer } from "../test/support/server";
import { manyModules } from "./inputs";
import { costOf, median, p95, printRatio, timeOf } from "./measure";

/** The p95 of the time between frames, while the pointer crosses a canvas and zooms in and out. */
async function frameTime(page: Page, canvas: Locator, zoom: (isIn: boolean) => Promise<void>): Promise<string> {
  const box = await canvas.boundingBox();
  if (!box) throw new Error("The canvas is not shown.");
  await page.waitForTimeout(1000);
  await page.evaluate(
    "window.frameTimes = []; requestAnimationFrame(function note(time) { frameTimes.push(time); requestAnimationFrame(note); })",
  );
  for (let sweep = 0; sweep < 8; sweep++) {
    await page.mouse.move(box.x + box.width * (sweep % 2 ? 0.2 : 0.8), box.y + (box.height * (sweep + 1)) / 10, {
      steps: 25,
    });
    await zoom(sweep % 2 === 0);
  }
  const times = await page.evaluate<number[]>("frameTimes");
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  return `p95 frame ${p95(gaps).toFixed(1)} ms, longest ${Math.max(...gaps).toFixed(0)} ms`;
}

export async function run(build: string): Promise<void> {
  const server = await startServer();
  const browser = await chromium.launch(await findBrowser());
  const show = (page: Page, name: string): Promise<void> =>
    page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).dispatchEvent("click");
  const dropped = async (folder: string): Promise<{ page: Page; treemap: Locator; ms: number }> => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(server.url, { waitUntil: "networkidle" });
    const treemap = page.getByRole("img", { name: /Treemap/ });
    const ms = await timeOf(async () => {
      await page.locator("input[webkitdirectory]").setInputFiles(folder);
      // Playwright's own waits look again at ever longer intervals.
      await page.waitForFunction(() => document.querySelector('nav[aria-label="Views"]'));
      await show(page, "Composition");
      await page.waitForFunction(() => document.querySelector("canvas"));
    });
    return { page, treemap, ms };
  };
  try {
    const [inBrowser, inNode]: number[][] = [[], []];
    for (let round = 0; round < 3; round++) {
      const { page, ms } = await dropped(build);
      await page.close();
      inBrowser.push(ms);
      inNode.push(costOf([BIN, "analyze", build, "--json"]).ms);
    }
    printRatio("drop to treemap beside analyze", median(inBrowser), median(inNode), "ms");

    const many = await dropped(manyModules(50_000));
    const zoomTreemap = async (isIn: boolean): Promise<void> => {
      if (isIn) await many.treemap.dblclick();
      else for (let press = 0; press < 2; press++) await many.page.keyboard.press("Escape");
    };
    console.log(`  treemap of 50,000 modules: ${await frameTime(many.page, many.treemap, zoomTreemap)}`);
    await many.page.close();

    const { page } = await dropped(build);
    await show(page, "Source map");
    const zoomHeatmap = async (isIn: boolean): Promise<void> => {
      for (let notch = 0; notch < 10; notch++) await page.mouse.wheel(0, isIn ? -120 : 120);
    };
    console.log(`  heatmap: ${await frameTime(page, page.getByRole("application"), zoomHeatmap)}`);
  } finally {
    await browser.close();
    await server.dispose();
  }
}
