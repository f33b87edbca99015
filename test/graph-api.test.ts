import { expect, onTestFinished, test } from "vitest";
import { migrate } from "@/lib/server/database/migrate";
import { shippedMigrations } from "@/lib/server/database/open-database";
import { outsidePostgres } from "./support/postgres";
import { buildApp, prose } from "./support/rebuild";
import { startServer } from "./support/server";

const IMPORT = 'import { edit } from "./editor.js"';

test("the API gives savings, what-if and why from one kept graph, and quotes sources only to those who may read them", async () => {
  const postgres = await outsidePostgres();
  const server = await startServer({ env: { DATABASE_URL: postgres.url } });
  onTestFinished(() => server.dispose());
  const sql = await postgres.connect();
  const kept = async () => (await sql.query(`SELECT length("graph") AS bytes FROM "StoredReport"`)).rows[0].bytes;

  const { slug } = await server.call("POST /projects", { body: { slug: "notes" } });
  const folder = await buildApp("vite", {
    "src/main.js": `${IMPORT};\nonclick = (event) => console.log(edit(event.x));`,
    "src/editor.js": `const HELP = [${prose(1, 20_000)}];\nexport function edit(key) { return HELP[key]; }`,
  });
  const { id } = await server.upload(slug, folder);
  expect(await kept()).toBeNull();

  const [{ savings }, outcome] = await Promise.all([
    server.call("GET /builds/{id}/savings", { id }),
    server.call("POST /builds/{id}/what-if", { id, body: { defer: ["editor.js"] } }),
  ]);
  expect(savings).toMatchObject([{ kind: "lazy", places: [{ module: "src/main.js", line: 1, text: IMPORT }] }]);
  expect(outcome.initial?.bytes.delta).toBe(-savings[0].initial.bytes);
  expect(await kept()).toBeGreaterThan(0);
  await expect(server.call("POST /builds/{id}/what-if", { id, body: { remove: ["nothing"] } })).rejects.toThrow(
    "no package or module nothing",
  );

  for (const withSources of [false, true]) {
    const { url } = await server.call("POST /builds/{id}/shares", { id, body: { withSources } });
    const cookie = (await fetch(url, { redirect: "manual" })).headers.getSetCookie()[0].split(";")[0];
    for (const route of ["savings", "graph", "why?of=editor.js"]) {
      const text = await (await fetch(`${server.url}/api/v1/builds/${id}/${route}`, { headers: { cookie } })).text();
      expect(text, route).toContain('"line":1');
      expect(text.includes("import { edit }"), route).toBe(withSources);
    }
  }
});

test("the migration that keeps graphs leaves stored reports and import graphs as they were", async () => {
  const sql = await (await outsidePostgres()).connect();
  await migrate(sql, shippedMigrations().slice(0, 1));
  await sql.query(`
    INSERT INTO "Team" ("id", "slug", "name") VALUES ('t', 'default', 'Default');
    INSERT INTO "Project" ("id", "slug", "name", "teamId") VALUES ('p', 'shop', 'Shop', 't');
    INSERT INTO "Build" ("id", "fingerprint", "projectId", "status") VALUES ('b', 'b', 'p', 'ready');
    INSERT INTO "StoredReport" ("buildId", "analyzerVersion", "data", "imports") VALUES ('b', 1, 'report', 'imports')`);
  await migrate(sql, shippedMigrations());
  expect((await sql.query(`SELECT "data", "imports", "graph" FROM "StoredReport"`)).rows).toEqual([
    { data: Buffer.from("report"), imports: Buffer.from("imports"), graph: null },
  ]);
});
