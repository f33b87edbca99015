import type pg from "pg";

/** A setting that all servers on this database share. The first to ask gives it its value. */
export async function settle(pool: pg.Pool, key: string, value: string): Promise<string> {
  await pool.query(`INSERT INTO "Setting" ("key", "value") VALUES ($1, $2) ON CONFLICT DO NOTHING`, [key, value]);
  return (await pool.query<{ value: string }>(`SELECT "value" FROM "Setting" WHERE "key" = $1`, [key])).rows[0].value;
}
