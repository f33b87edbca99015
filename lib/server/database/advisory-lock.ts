import type pg from "pg";

/**
 * Runs `work` unless some process is already doing the work of that name, and says whether it ran. The lock goes with
 * the connection, so a process that dies never leaves one behind.
 */
export async function runExclusively(pool: pg.Pool, name: string, work: () => Promise<void>): Promise<boolean> {
  const client = await pool.connect();
  let isUnlocked = false;
  try {
    const { rows } = await client.query<{ taken: boolean }>(
      "SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS taken",
      [name],
    );
    if (rows[0].taken) {
      await work();
      await client.query("SELECT pg_advisory_unlock(hashtextextended($1, 0))", [name]);
    }
    isUnlocked = true;
    return rows[0].taken;
  } finally {
    client.release(!isUnlocked);
  }
}

/** Runs `work` once no other process is doing the work of that name. */
export async function runInTurn<T>(pool: pg.Pool, name: string, work: () => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [name]);
    return await work();
  } finally {
    // Closing the connection gives the lock back.
    client.release(true);
  }
}
