import fs from "node:fs";
import { expect } from "@playwright/test";
import type { Resolution } from "../lib/federation/types";
import { scratchFolder } from "../scripts/sample-apps";
import { buildFederatedApp, FEDERATED_APPS } from "../scripts/sample-federation";
import { buildWithWebpack, loadWebpack, writeFiles } from "../test/support/bundlers";
import { ADMIN_TOKEN, cli, cliJson } from "../test/support/server";
import { drop, expectAccessible, fillSignIn, test } from "./support";

/** For each package: the version that each app has, the range that it needs, and whether it is a singleton. */
const PACKAGES = {
  single: { singleton: true, host: ["1.1.0", "^1.0.0"], one: ["1.5.0", "^1.0.0"], two: ["1.3.0", "^1.0.0"] },
  plural: { singleton: false, host: ["1.1.0", "^1.0.0"], one: ["2.0.0", "^2.0.0"], two: ["1.7.0", "^1.0.0"] },
  clash: { singleton: true, host: ["1.0.0", "^1.0.0"], one: ["2.0.0", "^2.0.0"], two: ["1.2.0", "^1.0.0"] },
};

for (const rule of ["webpack", "version-first", "loaded-first"] as const) {
  test(`${rule}: the predicted versions are those that load in Chromium`, async ({ page }) => {
    const bundler = rule === "webpack" ? "webpack" : "rspack";
    const { ModuleFederationPlugin } = (await loadWebpack(bundler)).container;
    const folders: Record<string, string> = {};
    for (const name of ["host", "one", "two"] as const) {
      const packages = Object.entries(PACKAGES);
      const root = writeFiles(scratchFolder(name), {
        ...Object.fromEntries(
          packages.flatMap(([id, each]) => [
            [`node_modules/${id}/package.json`, JSON.stringify({ name: id, version: each[name][0] })],
            [`node_modules/${id}/index.js`, `module.exports = "${each[name][0]}";`],
          ]),
        ),
        "src/versions.js": `${packages.map(([id]) => `import ${id} from "${id}";`).join("")} export default { ${packages.map(([id]) => id)} };`,
        "src/main.js":
          '(async () => { globalThis.loaded = { host: (await import("./versions.js")).default, one: (await import("one/Versions")).default, two: (await import("two/Versions")).default }; })();',
      });
      const options = {
        name,
        ...(name === "host"
          ? { remotes: { one: "one@/one/remoteEntry.js", two: "two@/two/remoteEntry.js" } }
          : { filename: "remoteEntry.js", exposes: { "./Versions": "./src/versions.js" } }),
        shared: Object.fromEntries(
          packages.map(([id, each]) => [id, { singleton: each.singleton, requiredVersion: each[name][1] }]),
        ),
        ...(rule !== "webpack" && { shareStrategy: rule }),
      };
      folders[name] = await buildWithWebpack(bundler, root, {
        entry: name === "host" ? "./src/main.js" : {},
        output: { filename: "[name].js", uniqueName: name, publicPath: `/${name}/` },
        plugins: [new ModuleFederationPlugin(options)],
      });
    }

    await page.route("http://127.0.0.1/**", (route) => {
      const [, app, file] = new URL(route.request().url()).pathname.split("/");
      return route.fulfill(
        file
          ? { path: `${folders[app]}/${file}` }
          : { contentType: "text/html", body: '<script src="/host/main.js"></script>' },
      );
    });
    await page.goto("http://127.0.0.1/");
    const loaded = await (await page.waitForFunction("globalThis.loaded")).jsonValue();

    const graph = await cliJson(["federation", ...Object.values(folders)]);
    const predicted: Record<string, Record<string, string | null>> = { host: {}, one: {}, two: {} };
    for (const resolution of graph.resolutions as Resolution[])
      predicted[resolution.app][resolution.package] = resolution.version;
    expect(graph.apps.map((app: { rule: string }) => app.rule)).toEqual([rule, rule, rule]);
    expect(predicted).toEqual(loaded);
    expect(graph.findings).toMatchObject([{ code: "singleton-conflict", package: "clash" }]);
  });
}

test("a breaking remote fails its upload, and its page names the consumer", async ({ page, server }) => {
  const upload = async (app: (typeof FEDERATED_APPS)[number], ...more: string[]) => {
    await server.fetch("/projects", { method: "POST", body: JSON.stringify({ slug: app.name }) });
    return cli(
      [
        "upload",
        await buildFederatedApp(app),
        "--url",
        server.url,
        "--project",
        app.name,
        "--branch",
        "main",
        "--environment",
        "production",
        ...more,
      ],
      { env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN } },
    );
  };
  for (const app of FEDERATED_APPS) await upload(app);
  const breaking = await upload(
    { ...FEDERATED_APPS[1], exposes: { "./List": "./List.js" } },
    "--fail-on",
    "missing-expose",
  );
  expect(breaking).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("removes ./Card, which checkout uses in production"),
    stderr: expect.stringContaining("production was not moved"),
  });

  await page.goto(/\[This build\]\((.*?)\)/.exec(breaking.stdout)?.[1] ?? "");
  await fillSignIn(page);
  await expect(page.getByText("Failed missing-expose: This build removes ./Card")).toBeVisible();
  await page.getByRole("link", { name: "See what changed" }).click();
  await expect(page).toHaveURL(/\/compare/);
  await expect(page.getByText("This build removes ./Card, which checkout uses")).toHaveText([/^Failed/]);
  await page.goto(`${server.url}/federation?against=production`);
  await expect(page.getByRole("table", { name: "Changes to the federation" })).toContainText(/catalog\/Card\s*removed/);
  await expectAccessible(page);
});

test("several dropped folders make a graph, whose exposes lead into the treemap", async ({ page, server }) => {
  await page.goto(server.url, { waitUntil: "networkidle" });
  await drop(page, ...(await Promise.all(FEDERATED_APPS.map(buildFederatedApp))));
  await expect(page.getByRole("table", { name: "Shared packages" })).toContainText("out of range");
  await page.getByRole("button", { name: /^catalog, remote/ }).click();
  await expect(page.getByRole("table", { name: "Exposes" })).toContainText(/\.\/Card\s*checkout/);
  await expectAccessible(page);
  const downloading = page.waitForEvent("download");
  await page.getByRole("button", { name: "SVG" }).click();
  expect(fs.readFileSync(await (await downloading).path(), "utf8")).toMatch(/^<svg xmlns[^]*Coupon, Pay/);
  await page.getByRole("link", { name: "./List" }).click();
  await expect(page.getByRole("treegrid")).toContainText("marked");
  await expect(page.getByRole("treegrid")).not.toContainText("remoteEntry");
});

test("a link that was only inferred is set by hand, and then checked", async ({ page, server }) => {
  const [shell, catalog, checkout] = FEDERATED_APPS;
  const elsewhere = { ...shell, remotes: { catalog: "catalog@/c/remoteEntry.js", checkout: "till@/t/remoteEntry.js" } };
  const folders = await Promise.all([elsewhere, catalog, checkout].map(buildFederatedApp));
  await page.goto(server.url, { waitUntil: "networkidle" });
  await drop(page, ...folders);

  // The alias leads to the app, whose global is another than the host looks for.
  const links = page.getByRole("table", { name: "Links" });
  await expect(links).toContainText("Inferred from its alias");
  await expect(page.getByText("looks for the global till")).toContainText("linked by alias");
  await expectAccessible(page);
  await page.getByLabel("The app that is checkout of shell").selectOption("catalog");
  await expect(links).toContainText("By hand");
  await page.reload();
  await expect(page.getByText("uses ./Pay of catalog")).toBeVisible();
});
