import { expect, onTestFinished, test } from "vitest";
import { buildFederatedApp, FEDERATED_APPS } from "@/scripts/sample-federation";
import { filesOf } from "./support/fixtures";
import { cli, cliJson, startServer } from "./support/server";

test("the sample federation has its planted faults and no others", async () => {
  const builds = await Promise.all(FEDERATED_APPS.map(buildFederatedApp));
  const graph = await cliJson(["federation", ...builds]);
  expect(graph.edges).toEqual(
    expect.arrayContaining([
      { from: "shell", to: "checkout", modules: ["Coupon", "Pay"] },
      { from: "checkout", to: "catalog", modules: ["Card"] },
    ]),
  );
  expect(
    graph.findings.map(({ code, package: name }: Record<string, string>) => `${code} ${name ?? ""}`.trim()).sort(),
  ).toEqual(["missing-expose", "singleton-conflict react", "unshared-duplicate marked", "unused-expose"]);
  expect(graph.apps[1].exposeDetails.find(({ name }: { name: string }) => name === "List").bytes).toBeGreaterThan(
    30_000,
  );
  expect((await cli(["federation", ...builds, "--fail-on", "missing-expose"])).status).toBe(1);
  expect((await cliJson(["federation", ...builds, "--base", builds[0]])).changes).toContainEqual(
    expect.objectContaining({ kind: "app", status: "added", subject: "catalog" }),
  );
});

test("environments, labels and Zephyr's selectors choose the builds of a graph", async () => {
  const server = await startServer();
  onTestFinished(server.dispose);
  for (const slug of ["shell", "pay"]) await server.call("POST /projects", { body: { slug } });
  const pay = (query: Record<string, string>, expose = "Pay") =>
    server.upload(
      "pay",
      filesOf({ "mf-manifest.json": { name: "pay", metaData: {}, exposes: [{ name: expose }] } }),
      query,
    );
  const shell = (selector?: string) =>
    server.upload(
      "shell",
      filesOf({
        "mf-manifest.json": {
          name: "shell",
          metaData: {},
          remotes: [{ federationContainerName: "pay", moduleName: "Pay", alias: "p" }],
        },
        ...(selector && { "package.json": { "zephyr:dependencies": { p: selector } } }),
      }),
      { branch: "main" },
    );
  const payIn = async (environment?: string) =>
    (await server.call("GET /federation", { query: { environment } })).apps.find(({ name }) => name === "pay")?.build;

  const [old, middle, newest] = [
    await pay({ release: "1.0.0" }),
    await pay({ release: "1.4.0" }),
    await pay({ release: "2.0.0", branch: "main" }, "Checkout"),
  ];
  await pay({ branch: "main", label: "ios" });
  await server.call("PUT /projects/{slug}/environments/{name}", {
    slug: "pay",
    name: "production",
    body: { build: old.id },
  });
  await server.call("PUT /projects/{slug}/environments/{name}", {
    slug: "shell",
    name: "production",
    body: { build: (await shell()).id },
  });
  expect([await payIn(), await payIn("production")]).toEqual([newest.id, old.id]);
  expect((await server.call("GET /federation/diff", { query: { base: "production" } })).items).toContainEqual(
    expect.objectContaining({ subject: "pay/Pay", status: "removed" }),
  );
  for (const [selector, expected] of [
    ["pay.shop.acme@^1", middle.id],
    ["zephyr:pay@production", old.id],
    ["1.0.0", old.id],
    ["workspace:*", newest.id],
    ["^9", undefined],
  ]) {
    await shell(selector);
    expect(await payIn(), selector).toBe(expected);
  }
});

test("a project's rules map a remote for the graph and for the release check, which says what it could not check", async () => {
  const server = await startServer();
  onTestFinished(server.dispose);
  for (const slug of ["shell", "pay"]) await server.call("POST /projects", { body: { slug } });
  const upload = (slug: string, manifest: object) =>
    server.upload(slug, filesOf({ "mf-manifest.json": { name: slug, metaData: {}, ...manifest } }), { branch: "main" });
  const summaryOf = async (id: string) => server.call("GET /builds/{id}/summary", { id, query: {} });
  const edgesOf = async (remotes?: string) => (await server.call("GET /federation", { query: { remotes } })).edges;

  await upload("shell", { remotes: [{ federationContainerName: "money", moduleName: "Pay", alias: "money" }] });
  await upload("pay", { exposes: [{ name: "Pay" }] });
  const { id } = await upload("pay", { exposes: [{ name: "Checkout" }] });
  expect(await summaryOf(id)).toMatchObject({
    federationFindings: [],
    unchecked: expect.arrayContaining([expect.stringContaining("None of these apps is seen to load pay")]),
  });
  expect([await edgesOf(), await edgesOf("money=pay")]).toMatchObject([[{ to: "money" }], [{ to: "pay" }]]);
  await expect(edgesOf("money")).rejects.toThrow("REMOTE=APP");

  await server.call("PATCH /projects/{slug}", { slug: "shell", body: { policy: { remotes: ["money=pay"] } } });
  expect(await edgesOf()).toMatchObject([{ to: "pay" }]);
  expect((await summaryOf(id)).federationFindings).toMatchObject([
    { code: "missing-expose", message: expect.stringContaining("This build removes ./Pay, which shell uses") },
  ]);
});
