import { createWriteStream } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { InputError, messageOf } from "../../util/input-error";
import { Prisma } from "../generated/client";
import { isOutage } from "../outages";
import type { BlobStore } from "../storage/blob-store";
import { COLLECTION_LOCK } from "../storage/collect";
import { STORAGE_SETTINGS } from "../storage/open-blob-store";
import { contentPath, type Manifest, manifestPath, tablePath } from "./layout";
import { buildsHolding, countRows, type DamagedBuild, type DamagedContent, faultInContent } from "./verify";

const privateFile = (location: string): Writable => createWriteStream(location, { mode: 0o600, flush: true });

export interface Backup {
  manifest: Manifest;
  /** They are in the backup as they are, and cannot be restored. */
  damaged: DamagedBuild[];
}

/** Copies one moment of a database that may be in use, and reads each file back. */
export async function writeBackup(pool: pg.Pool, blobs: BlobStore, folder: string): Promise<Backup> {
  if ((await fs.readdir(folder).catch(() => [])).length)
    throw new InputError(`${folder} is not empty. Give a new folder.`);
  for (const part of ["tables", "files"]) await fs.mkdir(path.join(folder, part), { recursive: true, mode: 0o700 });
  const client = await pool.connect();
  try {
    await client.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [COLLECTION_LOCK]);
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
    const damaged = await buildsHolding(client, await writeContents(client, blobs, folder));
    await pipeline([JSON.stringify(manifest, null, 2)], privateFile(manifestPath(folder)));
    return { manifest, damaged };
  } catch (error) {
    if (!isOutage(error)) throw error;
    throw new InputError(`The database or bucket went away (${messageOf(error)}), and ${folder} is unfinished.`);
  } finally {
    client.release(true);
  }
}

/** Returns those that are damaged where they are stored. */
async function writeContents(client: pg.ClientBase, blobs: BlobStore, folder: string): Promise<DamagedContent[]> {
  const damaged: DamagedContent[] = [];
  for await (const [storageKey, hash] of stream(client, `SELECT "storageKey", "hash" FROM "Blob"`, 1000)) {
    const location = contentPath(folder, storageKey);
    let cause: string | null;
    try {
      await pipeline(blobs.get(storageKey), privateFile(location));
      cause = await faultInContent(location, hash);
    } catch (error) {
      if ((error as Error).name !== "NoSuchKey") throw error;
      cause = "it is missing";
    }
    if (cause) damaged.push({ storageKey, cause });
  }
  return damaged;
}

async function writeTable(client: pg.ClientBase, name: string, location: string): Promise<number> {
  const filter = name === "Setting" ? `WHERE "key" NOT IN ('${Object.values(STORAGE_SETTINGS).join("', '")}')` : "";
  let count = 0;
  await pipeline(
    async function* () {
      // A report is megabytes long.
      for await (const [row] of stream(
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
  const written = await countRows(location);
  if (written !== count)
    throw new InputError(`${location} reads back with ${written} rows of ${count}. Check its disk.`);
  return count;
}

async function* stream(client: pg.ClientBase, query: string, batch: number): AsyncGenerator<string[]> {
  await client.query(`DECLARE next_rows NO SCROLL CURSOR FOR ${query}`);
  for (;;) {
    const { rows } = await client.query<string[]>({ text: `FETCH ${batch} FROM next_rows`, rowMode: "array" });
    if (!rows.length) break;
    yield* rows;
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
