import { defineConfig } from "@playwright/test";
import { findBrowser } from "./lib/node/find-browser";

export default defineConfig({
  testDir: "e2e",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: { viewport: { width: 1440, height: 900 }, actionTimeout: 20_000, launchOptions: await findBrowser() },
});
