import { createWriteStream } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { InputError } from "../../util/input-error";
import { Prisma } from "../generated/client";
import { HOUSEKEEPING_LOCK } from "../jobs/housekeeping";
import type { BlobStore } from "../storage/blob-store";
import { STORAGE_SETTINGS } from "../storage/open-blob-store";
import { contentPath, type Manifest, manifestPath, tablePath } from "./layout";

const privateFile = (location: string): Writable => createWriteStream(location, { mode: 0o600, flush: true });

/** Copies one moment of a database that may be in use. */
export async function writeBackup(pool: pg.Pool, blobs: BlobStore, folder: string): Promise<Manifest> {
  if ((await fs.readdir(folder).catch(() => [])).length)
    throw new InputError(`${folder} is not empty. Give a new folder.`);
  for (const part of ["tables", "files"]) await fs.mkdir(path.join(folder, part), { recursive: true, mode: 0o700 });
  const client = await pool.connect();
  try {
    await client.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [HOUSEKEEPING_LOCK]);
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    const applied = await client.query<{ name: string }>(
      "SELECT migration_name AS name FROM _prisma_migrations ORDER BY 1",
    );
    const manifest: Manifest = {
      format: 1,
      createdAt: new Date().toISOString(),
      migrations: applied.rows.map(({ name }) => name),
      tables: [],
    };
    for (const name of await tablesInOrder(client))
      manifest.tables.push({ name, rows: await writeTable(client, name, tablePath(folder, name)) });
    for await (const key of stream(client, `SELECT "storageKey" FROM "Blob"`, 1000))
      await pipeline(blobs.get(key), privateFile(contentPath(folder, key)));
    await pipeline([JSON.stringify(manifest, null, 2)], privateFile(manifestPath(folder)));
    return manifest;
  } finally {
    client.release(true);
  }
}

async function writeTable(client: pg.ClientBase, name: string, location: string): Promise<number> {
  const filter = name === "Setting" ? `WHERE "key" NOT IN ('${Object.values(STORAGE_SETTINGS).join("', '")}')` : "";
  let count = 0;
  await pipeline(
    async function* () {
      // A report is megabytes long.
      for await (const row of stream(
        client,
        `SELECT row_to_json(t)::text FROM "${name}" t ${filter}`,
        name === "StoredReport" ? 5 : 1000,
      )) {
        count++;
        yield `${row}\n`;
      }
    },
    createGzip(),
    privateFile(location),
  );
  return count;
}

async function* stream(client: pg.ClientBase, query: string, batch: number): AsyncGenerator<string> {
  await client.query(`DECLARE next_rows NO SCROLL CURSOR FOR ${query}`);
  for (;;) {
    const { rows } = await client.query<[string]>({ text: `FETCH ${batch} FROM next_rows`, rowMode: "array" });
    if (!rows.length) break;
    yield* rows.flat();
  }
  await client.query("CLOSE next_rows");
}

/** Every model's table, after those that it refers to. `BlobPart` is read through the blob store, and `FileResult` is a cache. */
async function tablesInOrder(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query<{ child: string; parent: string }>(
    `SELECT child.relname AS child, parent.relname AS parent FROM pg_constraint
     JOIN pg_class child ON child.oid = conrelid JOIN pg_class parent ON parent.oid = confrelid
     WHERE connamespace = current_schema()::regnamespace AND conrelid <> confrelid`,
  );
  const ordered = new Set<string>();
  const visit = (name: string): void => {
    for (const { child, parent } of rows) if (child === name) visit(parent);
    ordered.add(name);
  };
  Object.values(Prisma.ModelName)
    .filter((name) => name !== "BlobPart" && name !== "FileResult")
    .forEach(visit);
  return [...ordered];
}
