import { expect } from "@playwright/test";
import { buildApp, prose } from "../test/support/rebuild";
import { chooseFolder, expectAccessible, openView, test } from "./support";

test("savings lead to a scenario, which changes the figures and the treemap and lives in the URL", async ({
  page,
  server,
}) => {
  const folder = await buildApp("vite", {
    "src/main.js": 'import { edit } from "./editor.js";\nonclick = (event) => console.log(edit(event.x), edit(0));',
    "src/editor.js": `const HELP = [${prose(1, 20_000)}];\nexport function edit(key) { return HELP[key] ?? HELP[0].slice(key); }`,
  });
  await chooseFolder(page, server, folder);
  await openView(page, "Savings");
  const saving = page.getByRole("list", { name: "Savings" }).getByRole("listitem");
  await expect(saving).toContainText(["Load src/editor.js on demand"]);
  await expect(saving).toContainText('src/main.js:1 import { edit } from "./editor.js"');

  await saving.getByRole("button", { name: "Try it" }).click();
  const scenario = page.getByRole("region", { name: "What if" });
  await expect(scenario).toContainText(/Initial load [\d.]+ kB −18\.\d kB/);
  await expectAccessible(page);

  await scenario.getByRole("link", { name: "See the treemap" }).click();
  await expect(page).toHaveURL(/view=composition.*defer=src|defer=src.*view=composition/);
  await page.reload();
  await expect(page.getByRole("row", { name: /loaded on demand/ })).toBeVisible();
  await scenario.getByRole("button", { name: "Reset" }).click();
  await expect(page.getByRole("row", { name: /loaded on demand/ })).toBeHidden();

  await openView(page, "Savings");
  await saving.getByRole("link", { name: "Load src/editor.js on demand" }).click();
  const why = page.getByRole("region", { name: "Why is this here?" });
  await expect(why.getByRole("table", { name: "Declarations" })).toContainText("HELP");
  await why.getByRole("button", { name: "Remove" }).click();
  await expect(scenario).toContainText(/Total \d+ B −20\.\d kB/);
});
