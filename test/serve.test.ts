import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { runningPostgresUrl } from "@/lib/server/database/embedded-postgres";
import { migrate } from "@/lib/server/database/migrate";
import { shippedMigrations } from "@/lib/server/database/open-database";
import { sqlBetween } from "@/scripts/schema-sql";
import { outsidePostgres } from "./support/postgres";
import { cli, startServer } from "./support/server";

test("a busy port or data folder is explained, a killed server's database is taken over, and Ctrl-C stops everything", async () => {
  const first = await startServer();
  const { dataDir } = first;
  await first.call("POST /projects", { body: { slug: "kept" } });
  expect(await cli(["serve", "--port", new URL(first.url).port, "--data-dir", dataDir])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Port \d+ is in use/),
  });
  expect(await cli(["serve", "--port", "0", "--data-dir", dataDir])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Another Chunkscope is using the data folder"),
  });
  expect((await first.fetch("/health")).ok).toBe(true);

  await first.stop("SIGKILL");
  const second = await startServer({ dataDir });
  onTestFinished(second.dispose);
  expect((await second.call("GET /projects", {})).items).toMatchObject([{ slug: "kept" }]);
  expect(await second.stop("SIGINT")).toBe(0);
  expect(await runningPostgresUrl(dataDir)).toBeNull();
});

test("DATABASE_URL is used in place of the embedded database, and one from a newer version is refused untouched", async () => {
  const postgres = await outsidePostgres();
  const env = { DATABASE_URL: postgres.url };
  const server = await startServer({ env });
  await server.call("POST /projects", { body: { slug: "outside" } });
  expect(fs.readdirSync(server.dataDir)).toEqual([]);
  await server.dispose();

  const sql = await postgres.connect();
  expect((await sql.query('SELECT slug FROM "Project"')).rows).toEqual([{ slug: "outside" }]);
  await sql.query("UPDATE _prisma_migrations SET migration_name = migration_name || '_future'");
  const history = (await sql.query("SELECT * FROM _prisma_migrations")).rows;
  expect(await cli(["serve", "--port", "0"], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("newer Chunkscope"),
  });
  expect((await sql.query("SELECT * FROM _prisma_migrations")).rows).toEqual(history);
});

test("the migrations lead to the schema", async () => {
  const postgres = await outsidePostgres();
  const migrated = await postgres.connect();
  await migrated.query("CREATE DATABASE fresh");
  await migrate(migrated, shippedMigrations());
  await migrated.query("DROP TABLE _prisma_migrations");
  const fresh = await postgres.connect("fresh");
  await fresh.query(await sqlBetween(null, fs.readFileSync("prisma/schema.prisma", "utf8"), postgres.url));

  const catalogue = `
    SELECT concat_ws(' ', table_name, column_name, udt_name, is_nullable, column_default) AS line FROM information_schema.columns WHERE table_schema = 'public'
    UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION SELECT enumlabel FROM pg_enum ORDER BY 1`;
  const expected = (await fresh.query(catalogue)).rows;
  expect(expected.length).toBeGreaterThan(100);
  expect((await migrated.query(catalogue)).rows).toEqual(expected);
});
