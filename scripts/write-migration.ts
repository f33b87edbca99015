// `npm run migration NAME` writes the SQL from the last committed schema to the one in the working tree.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { startEmbeddedPostgres } from "../lib/server/database/embedded-postgres";
import { sqlBetween } from "./schema-sql";

const SCHEMA = "prisma/schema.prisma";
const name = process.argv[2];
if (!/^\w+$/.test(name ?? "")) throw new Error("Give the migration a name: npm run migration add_budgets");

const committed = spawnSync("git", ["show", `HEAD:${SCHEMA}`], { encoding: "utf8" });
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "chunkscope-migration-"));
const postgres = await startEmbeddedPostgres(scratch);
try {
  const sql = await sqlBetween(
    committed.status === 0 ? committed.stdout : null,
    fs.readFileSync(SCHEMA, "utf8"),
    postgres.url,
  );
  const folder = `prisma/migrations/${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}`;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/migration.sql`, sql);
  console.log(`Wrote ${folder}/migration.sql`);
} finally {
  await postgres.stop();
  fs.rmSync(scratch, { recursive: true });
}
