// Takes the pictures in docs/images from the built product and its own samples: `npx tsx scripts/take-pictures.ts`.
import { chromium, type Locator, type Page } from "@playwright/test";
import { compareLink } from "../lib/client/compare-state";
import { SAMPLE_FEDERATION } from "../lib/client/local-builds";
import { findBrowser } from "../lib/node/find-browser";
import { startServer } from "../test/support/server";

interface Picture {
  name: string;
  path: string;
  height: number;
  theme: "light" | "dark";
  /** The last thing to appear. */
  last(page: Page): Locator;
}

const WIDTH = 1280;
/** Canvases and editors draw a few frames after their elements are there. */
const DRAWING_MS = 1500;

const PICTURES: Picture[] = [
  {
    name: "composition",
    path: "/local/sample?view=composition",
    height: 720,
    theme: "light",
    last: (page) => page.getByRole("treegrid"),
  },
  {
    name: "savings",
    path: "/local/sample?view=savings&remove=lodash",
    height: 448,
    theme: "light",
    last: (page) => page.getByRole("list", { name: "Savings" }),
  },
  {
    name: "inspector",
    path: "/local/sample?view=map&pane=code",
    height: 640,
    theme: "dark",
    last: (page) => page.getByRole("region", { name: "Generated" }).locator(".view-line"),
  },
  {
    name: "compare",
    path: compareLink("local:sample-previous", "local:sample"),
    height: 640,
    theme: "light",
    last: (page) => page.getByText("imported by"),
  },
  {
    name: "federation",
    path: SAMPLE_FEDERATION,
    height: 760,
    theme: "light",
    last: (page) => page.getByRole("button", { name: /^shell, host/ }),
  },
];

const server = await startServer();
const browser = await chromium.launch(await findBrowser());
try {
  for (const { name, path, height, theme, last } of PICTURES) {
    const page = await browser.newPage({
      viewport: { width: WIDTH, height },
      deviceScaleFactor: 1.5,
      colorScheme: theme,
    });
    await page.goto(server.url + path);
    await last(page).first().waitFor({ timeout: 120_000 });
    await page.waitForTimeout(DRAWING_MS);
    await page.screenshot({ path: `docs/images/${name}.png` });
    await page.close();
  }
} finally {
  await browser.close();
  await server.dispose();
}
