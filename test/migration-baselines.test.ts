import { expect, onTestFinished, test } from "vitest";
import { findBaseline } from "@/lib/server/branches/find-baseline";
import { migrate } from "@/lib/server/database/migrate";
import { openDatabase, shippedMigrations } from "@/lib/server/database/open-database";
import { outsidePostgres } from "./support/postgres";

const [A, B, C, D] = ["a", "b", "c", "d"].map((digit) => digit.repeat(40));

test("builds from before requests had a rule of their own keep their baselines", async () => {
  const postgres = await outsidePostgres();
  const sql = await postgres.connect();
  const migrations = shippedMigrations();
  const index = migrations.findIndex(({ name }) => name.endsWith("_keep_requests_and_acceptances"));
  await migrate(sql, migrations.slice(0, index));
  await sql.query(`
    INSERT INTO "Team" ("id", "slug", "name") VALUES ('t', 'default', 'Default');
    INSERT INTO "Project" ("id", "slug", "name", "teamId") VALUES ('p', 'shop', 'Shop', 't')`);
  const store = (id: string, commit: string, branch: string, request: number | null, ancestors: string[]) =>
    sql.query(
      `INSERT INTO "Build" ("id", "fingerprint", "projectId", "status", "commit", "branch", "pullRequest", "ancestors")
       VALUES ($1, $1, 'p', 'ready', $2, $3, $4, $5)`,
      [id, commit, branch, request, ancestors],
    );
  await store("main", A, "main", null, []);
  await store("first", B, "feature", 1, [A]);
  await store("second", C, "feature", 1, [B, A]);
  await store("merge", D, "main", null, [C, B, A]);

  await migrate(sql, migrations);
  await store("new", "e".repeat(40), "feature", 1, [C, B, A]);
  const database = await openDatabase(postgres.url);
  onTestFinished(database.close);
  const baselines: Record<string, string | undefined> = {};
  for (const build of await database.db.build.findMany({ include: { project: true } }))
    baselines[build.id] = (await findBaseline(database, build))?.build.id;
  expect(baselines).toEqual({ main: undefined, first: "main", second: "first", merge: "second", new: "main" });
});
