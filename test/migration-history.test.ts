import { expect, onTestFinished, test } from "vitest";
import { reportOf } from "./support/fixtures";
import { databaseBeforeTargets, storeWhole } from "./support/released-database";
import { startServer, startWorker, stopProcess, until } from "./support/server";
import { shopSite } from "./support/shop-site";

test("builds from before entries were kept are gaps, not zeros, until they are renewed", async () => {
  const { sql, env } = await databaseBeforeTargets("the database");
  const sites = [shopSite(), shopSite({ chartsIn: "cart" })];
  await storeWhole(sql, "base", sites[0]);
  await storeWhole(sql, "head", sites[1]);
  const server = await startServer({ env: { ...env, CHUNKSCOPE_THREADS: "0" } });
  onTestFinished(() => server.dispose());
  const slug = "shop";
  const followed = async (query: object) => {
    const { builds } = await server.call("GET /projects/{slug}/history", { slug, query });
    return builds.map((build) => build.followed && build.followed.bytes);
  };
  const baselineOfHead = async () =>
    (await server.call("GET /projects/{slug}/builds", { slug, query: { baseline: "true" } })).items[0].baseline;

  expect(await followed({ entry: "cart.html" })).toEqual([null, null]);
  expect(await followed({ package: "charts" })).toEqual([null, null]);
  expect(await followed({ package: "db" })).toEqual([1, 1]);
  expect(await baselineOfHead()).toMatchObject({ build: { id: "base" }, totals: { bytes: { delta: 0 } } });

  // Opening one renews it alone, and then the two do not compare.
  await server.call("GET /builds/{id}/report", { id: "head" });
  expect(await baselineOfHead()).toMatchObject({ build: { id: "base" }, totals: null });

  const worker = await startWorker(env);
  onTestFinished(async () => void (await stopProcess(worker)));
  await until("the renewal", async () => (await baselineOfHead())?.totals);
  const reports = await Promise.all(sites.map((site) => reportOf(site)));
  const cartSizes = reports.map(({ entries }) => entries.find(({ name }) => name === "cart.html")?.bytes);
  expect(await followed({ entry: "cart.html" })).toEqual(cartSizes);
  expect(await followed({ package: "charts" })).toEqual([0, 4000]);
  expect((await baselineOfHead())?.totals?.bytes.delta).toBe(4000);
});
