import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { buildShop, writeFiles } from "../test/support/bundlers";
import { ADMIN_TOKEN, cli } from "../test/support/server";
import { expectAccessible, fillSignIn, openView, test } from "./support";

const RULES = { budgets: [{ type: "initial", maxGrowth: "2 kB" }], bannedPackages: ["lodash"] };
const configBeside = (build: string) =>
  `--config=${writeFiles(path.join(build, "../rules"), { "rules.json": JSON.stringify(RULES) })}/rules.json`;

test("from the project's recipe to a failed job, which passes once its breaches are accepted", async ({
  page,
  server,
}) => {
  await server.call("POST /projects", { body: { slug: "verdicts" } });
  await page.goto(`${server.url}/projects/verdicts`);
  await fillSignIn(page);
  const recipe = await page.getByText(`${server.url}/cli.tgz upload dist`).innerText();
  const upload = (build: string, ...flags: string[]) =>
    cli(["upload", build, ...recipe.split(" dist ")[1].split(" "), ...flags], {
      env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN },
    });
  await upload(await buildShop("esbuild"), "--branch=main");
  const head = await buildShop("esbuild", "v2");
  const job = () => upload(head, "--branch=search", "--commit=3f2a9c1d", "--pull-request=7", configBeside(head));
  const failed = await job();
  expect(failed.status).toBe(1);

  await page.goto(/\[accept it\]\((.*?)\)/.exec(failed.stdout)?.[1] ?? "");
  await page.getByRole("button", { name: "Accept…" }).click();
  await page.getByLabel("Reason").fill("Search needs it");
  await page.getByRole("checkbox", { name: /is banned/ }).uncheck();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Accept", exact: true }).click();
  await expect(page.getByText(/By Owner, .*: Search needs it/)).toHaveCount(1);
  expect((await job()).status).toBe(1);

  await page.getByRole("button", { name: "Accept…" }).click();
  await page.getByLabel("Reason").fill("Until the next release");
  await page.getByRole("button", { name: "Accept", exact: true }).click();
  await expect(page.getByText("Until the next release")).toBeVisible();
  expect((await job()).status).toBe(0);

  await page.getByRole("button", { name: "Withdraw…" }).first().click();
  await page.getByRole("button", { name: "Withdraw", exact: true }).click();
  await expect(page.getByRole("button", { name: "Accept…" })).toBeVisible();
});

test("diff --html writes one file that works from disk", async ({ page }) => {
  const [base, head] = [await buildShop("esbuild"), await buildShop("esbuild", "v2")];
  const file = path.join(head, "../reports/diff.html");
  expect(await cli(["diff", base, head, "--html", file, configBeside(head)])).toMatchObject({ status: 1 });
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await expect(page.getByText(/lodash is banned/)).toBeVisible();
  await page.getByRole("table", { name: "Causes" }).getByRole("link", { name: "src/ui/search.js" }).first().click();
  await expect(page.getByText("has their sizes, but not their code")).toBeVisible();
  await openView(page, "Treemap");
  await expect(page.getByRole("img", { name: /Treemap/ })).toBeVisible();
  await expectAccessible(page);
  expect(requests).toHaveLength(1);
});
