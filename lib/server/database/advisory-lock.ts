import pLimit from "p-limit";
import type pg from "pg";

/**
 * All of a process's locks, on one connection that is kept only while it holds any. With a connection each, as many
 * analyses as the pool has connections would leave none for their queries.
 */
class Locks {
  /** Postgres lets a connection take its own lock again, so these are refused here. */
  private readonly held = new Map<string, pg.PoolClient>();
  private client: pg.PoolClient | null = null;
  private readonly inTurn = pLimit(1);

  constructor(private readonly pool: pg.Pool) {}

  take(name: string): Promise<boolean> {
    return this.inTurn(async () => {
      if (this.held.has(name)) return false;
      const client = (this.client ??= await this.pool.connect());
      try {
        const { rows } = await client.query<{ taken: boolean }>(
          "SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS taken",
          [name],
        );
        if (rows[0].taken) this.held.set(name, client);
        this.releaseIfIdle();
        return rows[0].taken;
      } catch (error) {
        this.disconnect();
        throw error;
      }
    });
  }

  /** It never fails: a lock whose connection broke is gone already. */
  giveBack(name: string): Promise<void> {
    return this.inTurn(async () => {
      const client = this.held.get(name);
      this.held.delete(name);
      if (client !== this.client) return;
      try {
        await client.query("SELECT pg_advisory_unlock(hashtextextended($1, 0))", [name]);
        this.releaseIfIdle();
      } catch {
        this.disconnect();
      }
    });
  }

  private releaseIfIdle(): void {
    if ([...this.held.values()].some((client) => client === this.client)) return;
    this.client?.release();
    this.client = null;
  }

  private disconnect(): void {
    this.client?.release(true);
    this.client = null;
  }
}

const locksByPool = new WeakMap<pg.Pool, Locks>();

/**
 * Runs `work` unless some process is already doing the work of that name, and says whether it ran. The lock goes with
 * the connection, so a process that dies never leaves one behind.
 */
export async function runExclusively(pool: pg.Pool, name: string, work: () => Promise<void>): Promise<boolean> {
  const locks = locksByPool.get(pool) ?? new Locks(pool);
  locksByPool.set(pool, locks);
  if (!(await locks.take(name))) return false;
  try {
    await work();
    return true;
  } finally {
    await locks.giveBack(name);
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
