import fs from "node:fs";
import path from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page, test as base } from "@playwright/test";
import { createOwner, OWNER, type Server, startServer } from "../test/support/server";

/** Every test fails on a page error or a request that leaves this machine. */
export const test = base.extend<{ watchful: void }, { server: Server }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await startServer();
      await createOwner(server);
      await use(server);
      await server.dispose();
    },
    { scope: "worker" },
  ],
  watchful: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on("weberror", (error) => faults.push(error.error().message));
      context.on(
        "console",
        (message) => void (message.text().includes("Content Security Policy") && faults.push(message.text())),
      );
      await context.route(
        (url) => url.protocol.startsWith("http") && url.hostname !== "127.0.0.1",
        (route) => (faults.push(route.request().url()), route.abort()),
      );
      await use();
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export async function chooseFolder(page: Page, server: Server, folder: string) {
  await page.goto(server.url, { waitUntil: "networkidle" });
  await page.locator("input[webkitdirectory]").setInputFiles(folder);
  await expect(page.getByRole("navigation", { name: "Views" })).toBeVisible();
}

/** A drag from the file manager, through the browser's own input handling. */
export async function drop(page: Page, ...paths: string[]) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((each) => path.resolve(each)), dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
}

export async function fillSignIn(page: Page, { email, password } = OWNER) {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
}

export const openView = (page: Page, name: string) =>
  page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click();

export async function expectAccessible(page: Page) {
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    // Monaco's insides are its own.
    const { violations } = await new AxeBuilder({ page })
      .exclude(".monaco-editor")
      .exclude(".monaco-diff-editor")
      .analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      `${page.url()} in ${colorScheme}`,
    ).toEqual([]);
  }
}

export const fileIn = (folder: string, pattern: RegExp) =>
  fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).find((name) => pattern.test(name)) ?? "";
