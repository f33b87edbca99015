import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { compressBrotli } from "@/lib/node/host";
import { migrate } from "@/lib/server/database/migrate";
import { shippedMigrations } from "@/lib/server/database/open-database";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { bytesOf, chunk, codeOf, filesOf, reportOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { ADMIN_TOKEN, cli, type Server, startServer, until } from "./support/server";
import { siteOf } from "./support/two-targets";

let server: Server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.dispose());

const asSent = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

test("the job measures every target, and the plain report stays as it was", async () => {
  const { slug } = await server.call("POST /projects", { body: { slug: "site" } });
  const ids: string[] = [];
  // The second build has the first one's results for most of its files, with Brotli in them.
  for (const site of [siteOf(), siteOf({ server: 9000 })]) {
    const { id } = await server.upload(slug, filesOf(site));
    ids.push(id);
    for (const target of ["browser", "server"]) {
      const report = await until("Brotli sizes", async () => {
        const answer = await server.call("GET /builds/{id}/report", { id, query: { target, brotli: "true" } });
        return answer.totals.brotli ? answer : undefined;
      });
      expect(report).toEqual(asSent(await reportOf(site, { target, compressBrotli })));
      expect(await server.call("GET /builds/{id}/report", { id, query: { target } })).toEqual(
        asSent(await reportOf(site, { target })),
      );
    }
  }
  const query = { base: ids[0], target: "server", brotli: "true" } as const;
  expect((await server.call("GET /builds/{id}/diff", { id: ids[1], query })).totals.brotli?.head).toBeGreaterThan(0);
});

test("a Brotli budget has the sizes measured at once, in an upload and in a plain analysis", async () => {
  const { slug } = await server.call("POST /projects", { body: { slug: "budgeted" } });
  const files = Object.entries(chunk("app.js", ["src/main.js", codeOf(500)])).map(([path, content]) => [
    path,
    bytesOf(content),
  ]);
  const build = writeFiles(scratchFolder("brotli"), Object.fromEntries(files));
  const config = JSON.stringify({ budgets: [{ type: "total", metric: "brotli", max: 10 }] });
  const cwd = writeFiles(scratchFolder("config"), { "chunkscope.config.json": config });
  for (const args of [
    ["analyze", build],
    ["upload", build, "--url", server.url, "--project", slug],
  ]) {
    const { status, stdout, stderr } = await cli(args, { cwd, env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN } });
    expect(stdout + stderr).toMatch(/B Brotli, .* over its budget/);
    expect(status).toBe(1);
  }
});

test("the migration keeps the reports that are stored, and leaves them to be measured", async () => {
  const sql = await (await outsidePostgres()).connect();
  const all = shippedMigrations();
  await migrate(
    sql,
    all.slice(
      0,
      all.findIndex(({ name }) => name.endsWith("keep_brotli_reports")),
    ),
  );
  await sql.query(`
    INSERT INTO "Team" ("id", "slug", "name") VALUES ('t', 'default', 'Default');
    INSERT INTO "Project" ("id", "slug", "name", "teamId") VALUES ('p', 'shop', 'Shop', 't');
    INSERT INTO "Build" ("id", "fingerprint", "projectId") VALUES ('b', 'b', 'p')`);
  const data = gzipSync("{}");
  await sql.query(`INSERT INTO "StoredReport" ("buildId", "analyzerVersion", "data") VALUES ('b', 2, $1)`, [data]);
  await migrate(sql, all);
  expect((await sql.query(`SELECT "data", "brotli" FROM "StoredReport"`)).rows).toEqual([{ data, brotli: null }]);
});
