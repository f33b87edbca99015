import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import type { BuildInfo } from "@/lib/api/schemas";
import { entriesByLastingName } from "@/lib/diff/one-entry";
import { findBaselines } from "@/lib/server/branches/find-baseline";
import { runningPostgresUrl } from "@/lib/server/database/embedded-postgres";
import { openDatabase } from "@/lib/server/database/open-database";
import { type Contents, filesOf, reportOf } from "./support/fixtures";
import { type Server, startServer } from "./support/server";
import { shopSite } from "./support/shop-site";
import { siteOf } from "./support/two-targets";

let server: Server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.dispose());

let count = 0;
const newProject = async () => (await server.call("POST /projects", { body: { slug: `p${count++}` } })).slug;
const store = (slug: string, contents: Contents, query: Record<string, string> = {}) =>
  server.upload(slug, filesOf(contents), { branch: "main", ...query });
const history = (slug: string, query = {}) => server.call("GET /projects/{slug}/history", { slug, query });

describe("a history follows one thing", () => {
  const builds: BuildInfo[] = [];
  let slug: string;
  beforeAll(async () => {
    slug = await newProject();
    for (const site of [
      shopSite({ hasCart: false }),
      shopSite({ chartsIn: "admin" }),
      shopSite({ chartsIn: "cart" }),
      shopSite({ chartsIn: "cart", hasMaps: false }),
      shopSite(),
    ])
      builds.push(await store(slug, site));
  });
  const bytesOf = async (query: object) =>
    (await history(slug, query)).builds.map(({ followed }) => followed && followed.bytes);

  test("a route is a gap where it does not exist", async () => {
    const inReports = [];
    for (const { id } of builds) {
      const { entries } = await server.call("GET /builds/{id}/report", { id });
      inReports.push(entries.find(({ name }) => name === "cart.html")?.bytes ?? null);
    }
    expect(inReports.map((bytes) => bytes && bytes > 4000)).toEqual([null, false, true, true, false]);
    expect(await bytesOf({ entry: "cart.html" })).toEqual(inReports);
  });

  test("a package is zero where it is absent, and a gap where its map is", async () => {
    expect(await bytesOf({ package: "charts" })).toEqual([0, 4000, 4000, null, 0]);
  });

  test.each([
    { pages: 3, isOffered: true },
    { pages: 501, isOffered: false },
  ])("a route that is gone from a site of $pages pages is offered: $isOffered", async ({ pages, isOffered }) => {
    const project = await newProject();
    const page = '<script src="main.js"></script>';
    const site = Object.fromEntries(Array.from({ length: pages }, (_, index) => [`${index}.html`, page]));
    await store(project, { "main.js": "start();", "gone.html": page });
    await store(project, { "main.js": "start();", ...site });
    const { choices } = await history(project, { choices: "true" });
    expect(choices?.entries).toContain("2.html");
    expect(choices?.entries.includes("gone.html")).toBe(isOffered);
  });

  test("the choices are listed on request, and only one can be followed", async () => {
    expect((await history(slug, { choices: "true" })).choices).toEqual({
      entries: ["admin.html", "cart.html", "index.html"],
      packages: ["charts"],
    });
    expect(JSON.stringify(await history(slug))).not.toMatch(/choices|followed/);
    await expect(history(slug, { entry: "cart.html", package: "charts" })).rejects.toThrow("not both");
  });

  test("a route's step has its own cause, where the whole build's has none", async () => {
    const causes = async (head: number, entry?: string) => {
      const query = { base: builds[head - 1].id, entry };
      const { causes: all } = await server.call("GET /builds/{id}/diff", { id: builds[head].id, query });
      return all.filter(({ kind }) => kind === "package");
    };
    expect(await causes(2)).toEqual([]);
    expect(await causes(2, "cart.html")).toMatchObject([
      { name: "charts", change: "added", bytes: { delta: 4000 }, importers: ["src/cart.js"] },
    ]);
    expect(await causes(2, "admin.html")).toMatchObject([{ name: "charts", change: "removed" }]);
    // The route itself is new here.
    expect(await causes(1, "cart.html")).toEqual([]);
    await expect(causes(1, "nowhere")).rejects.toThrow("Neither build has an entry “nowhere”");
  });
});

test("an entry that is named after its file is followed through its hashes", async () => {
  const entry = { kind: "entry", declaredIn: null, initialFiles: [], asyncFiles: [], bytes: 1, gzip: 1 };
  const namesOf = async (...names: string[]) => {
    const report = Object.assign(await reportOf({ "a.js": "a();" }), {
      entries: names.map((name) => ({ ...entry, name })),
    });
    return [...entriesByLastingName(report).keys()];
  };
  expect(await namesOf("main.3fa1c2d9.js", "admin")).toEqual(["main.#.js", "admin"]);
  expect(await namesOf("3fa1c2d9.js", "77b0e4a1.js")).toEqual(["3fa1c2d9.js", "77b0e4a1.js"]);
});

test("the list gives each target's change, and the history follows a package in the target that has it", async () => {
  const slug = await newProject();
  await store(slug, siteOf({ server: null }));
  await store(slug, siteOf({ browser: 1500 }));
  await store(slug, siteOf({ browser: 1500, server: 4000 }));
  const { items } = await server.call("GET /projects/{slug}/builds", { slug, query: { baseline: "true" } });
  const deltas = items.map(({ baseline }) => baseline && baseline.targets.map(({ totals }) => totals?.bytes.delta));
  expect(deltas).toEqual([[0, -1000], [500, undefined], null]);
  expect(items[1].baseline?.totals).toEqual((await server.call("GET /builds/{id}/diff", { id: items[1].id })).totals);
  expect((await server.call("GET /projects/{slug}/builds", { slug })).items[0]).not.toHaveProperty("baseline");

  const followed = async (query: object) =>
    (await history(slug, { package: "db", ...query })).builds.map((build) => build.followed && build.followed.bytes);
  expect(await followed({ target: "server" })).toEqual([null, 5000, 4000]);
  expect(await followed({})).toEqual([0, 0, 0]);
});

test("the baselines of many builds take no more queries than those of a few", async () => {
  const slug = await newProject();
  const database = await openDatabase((await runningPostgresUrl(server.dataDir)) ?? "");
  onTestFinished(database.close);
  const project = await database.db.project.findUniqueOrThrow({ where: { slug } });
  await database.pool.query(
    `INSERT INTO "Build" ("id", "fingerprint", "projectId", "status", "analyzerVersion", "commit", "branch", "ancestors")
     SELECT 'b' || n, n, $1, 'ready', 99, md5(n::text), 'main', CASE WHEN n % 2 = 0 THEN ARRAY[md5((n - 1)::text)] ELSE '{}' END
     FROM generate_series(1, 200) n`,
    [project.id],
  );
  const builds = await database.db.build.findMany({ where: { projectId: project.id }, orderBy: { sequence: "asc" } });
  const queries = vi.spyOn(pg.Client.prototype, "query");
  onTestFinished(() => queries.mockRestore());
  const baselines = await findBaselines(database, project, builds);
  expect(queries).toHaveBeenCalledTimes(3);
  expect(builds.map(({ id }) => baselines.get(id)?.build.id)).toEqual(builds.map((_, at) => builds[at - 1]?.id));
});

describe("the default branch", () => {
  async function shownOf(slug: string) {
    await server.call("PATCH /projects/{slug}", { slug, body: { hasBadge: true } });
    const uses = await server.call("GET /packages", { query: { name: "charts", project: slug } });
    return {
      history: (await history(slug)).builds.map(({ id }) => id),
      trend: (await server.call("GET /projects/{slug}", { slug })).trend.map(({ bytes }) => bytes),
      badge: /aria-label="bundle size: (.*?)"/.exec(
        await (await server.fetch(`/projects/${slug}/badge.svg`)).text(),
      )?.[1],
      hasCharts: uses.items.some(({ isCurrent }) => isCurrent),
    };
  }

  test("has nothing of a fork's branch of the same name", async () => {
    const slug = await newProject();
    const fromFork = (pullRequest: string) =>
      store(slug, shopSite({ chartsIn: "cart" }), { pullRequest, commit: pullRequest });
    await fromFork("1");
    expect(await shownOf(slug)).toEqual({ history: [], trend: [], badge: "unknown", hasCharts: false });
    const { id, totals } = await store(slug, shopSite());
    await fromFork("2");
    expect(await shownOf(slug)).toEqual({
      history: [id],
      trend: [totals?.bytes],
      badge: `${totals?.gzip} B gzip`,
      hasCharts: false,
    });
  });

  test("keeps a build that a request from it sends again", async () => {
    const [slug, site] = [await newProject(), shopSite({ chartsIn: "cart" })];
    const { id } = await store(slug, site);
    expect(await store(slug, site, { pullRequest: "3", baseBranch: "production" })).toMatchObject({
      id,
      pullRequest: 3,
    });
    expect(await shownOf(slug)).toMatchObject({ history: [id], hasCharts: true });
    const next = await store(slug, shopSite());
    expect((await server.call("GET /builds/{id}/summary", { id: next.id })).baseline?.build.id).toBe(id);
  });
});
