import fs from "node:fs";
import pg from "pg";
import { onTestFinished } from "vitest";
import { startEmbeddedPostgres } from "@/lib/server/database/embedded-postgres";
import { tempFolder } from "./server";

/** A real Postgres that lasts for one test. */
export async function outsidePostgres() {
  const folder = tempFolder();
  const postgres = await startEmbeddedPostgres(folder);
  const clients: pg.Client[] = [];
  onTestFinished(async () => {
    await Promise.all(clients.map((client) => client.end()));
    await postgres.stop();
    fs.rmSync(folder, { recursive: true });
  });
  const connect = async (database = "postgres") => {
    const client = new pg.Client(postgres.url.replace(/postgres$/, database));
    client.on("error", () => {});
    await client.connect();
    clients.push(client);
    return client;
  };
  return { folder, url: postgres.url, connect };
}
