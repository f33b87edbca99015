import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Locator, type Page } from "@playwright/test";
import { findBrowser } from "../lib/node/find-browser";
import { BIN, startServer } from "../test/support/server";
import { manyModules } from "./inputs";
import { costOf, median, p95, printRatio } from "./measure";

const ROUNDS = 7;
/** Nobody picks a folder more quickly. */
const CHOOSING_MS = 1000;

/**
 * In the page, so that Playwright's own round trips are not counted: from the files' arrival, through a click on
 * Composition as soon as that is there, to the frame after the treemap is drawn.
 */
const TIME_THE_DROP = `void (window.dropTime = new Promise((resolve) => {
  let start, hasClicked;
  addEventListener("change", () => (start = performance.now()), true);
  requestAnimationFrame(function look() {
    if (document.querySelector("canvas")?.style.width.match(/^[1-9]/)) return resolve(performance.now() - start);
    const link = !hasClicked && document.querySelector('nav[aria-label="Views"] a[href*=composition]');
    if (link) (hasClicked = true), link.click();
    start ? requestAnimationFrame(look) : setTimeout(look, 20);
  });
}))`;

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
    await page.getByText("Choose a folder").hover();
    await page.waitForTimeout(CHOOSING_MS);
    await page.evaluate(TIME_THE_DROP);
    await page.locator("input[webkitdirectory]").setInputFiles(folder);
    return { page, treemap: page.getByRole("img", { name: /Treemap/ }), ms: await page.evaluate<number>("dropTime") };
  };
  try {
    const [inBrowser, inNode]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const { page, ms } = await dropped(build);
      await page.close();
      inBrowser.push(ms);
      // The browser is still clearing up after the page.
      await sleep(CHOOSING_MS);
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
