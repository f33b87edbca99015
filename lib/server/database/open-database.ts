import path from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { packageRoot } from "../../node/package-root";
import { PrismaClient } from "../generated/client";
import { migrate, readMigrations } from "./migrate";
import { connectionFault } from "./start-faults";

// However many threads there are: an analysis takes a connection only for a query, and all locks share one.
const POOL_SIZE = 16;

export interface Database {
  db: PrismaClient;
  /** The same connections, for binary data and session locks, which Prisma has no good way to. */
  pool: pg.Pool;
  close(): Promise<void>;
}

export const shippedMigrations = (): ReturnType<typeof readMigrations> =>
  readMigrations(path.join(packageRoot, "prisma/migrations"));

export async function connectPool(url: string): Promise<pg.Pool> {
  const pool = new pg.Pool({
    connectionString: url,
    max: POOL_SIZE,
    connectionTimeoutMillis: 30_000,
    // Otherwise a query to a machine that has vanished waits for ever.
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // Prisma's adapter reads and writes timestamps as UTC, whatever the server's zone.
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
  });
  // A connection that breaks is replaced, and the query that was using it gets the error.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  try {
    await pool.query("SELECT 1");
  } catch (error) {
    await pool.end();
    throw connectionFault(url, error);
  }
  return pool;
}

/** Connects, and brings the tables up to date. */
export async function openDatabase(url: string): Promise<Database> {
  const pool = await connectPool(url);
  try {
    const client = await pool.connect();
    await migrate(client, shippedMigrations()).finally(() => client.release());
  } catch (error) {
    await pool.end();
    throw error;
  }
  const db = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 30_000, timeout: 120_000 },
  });
  return { db, pool, close: () => db.$disconnect().then(() => pool.end()) };
}
