import { createReadStream, openAsBlob } from "node:fs";
import fs from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import { decodeText } from "../../sourcemap/encoding";
import { InputError, messageOf } from "../../util/input-error";
import type { Config } from "../config";
import { migrate } from "../database/migrate";
import { shippedMigrations } from "../database/open-database";
import { isOutage } from "../outages";
import type { BlobStore } from "../storage/blob-store";
import { openBlobStore, STORAGE_SETTINGS } from "../storage/open-blob-store";
import { contentPath, type Manifest, manifestPath, manifestSchema, tablePath } from "./layout";
import { buildsHolding, type DamagedBuild, type DamagedContent, describeDamage, faultInContent } from "./verify";

const BATCH_CHARACTERS = 4e6;

const damaged = (location: string, cause: unknown): Error =>
  new InputError(`${location} cannot be restored (${messageOf(cause)}). Nothing was restored.`);

export async function readManifest(folder: string): Promise<Manifest> {
  let manifest: Manifest;
  try {
    manifest = manifestSchema.parse(JSON.parse(decodeText(await fs.readFile(manifestPath(folder)))));
  } catch {
    throw new InputError(
      `${folder} is not a finished backup that this version can read: its manifest.json is missing or damaged.`,
    );
  }
  const known = shippedMigrations().map(({ name }) => name);
  if (manifest.migrations.some((name) => !known.includes(name)))
    throw new InputError(`${folder} was written by a newer Chunkscope. Upgrade this one.`);
  return manifest;
}

/**
 * All or nothing, but for the builds that `skipDamaged` leaves out, which are returned. The rows go into tables of the
 * backup's own version, which are then migrated.
 */
export async function restoreBackup(
  config: Config,
  pool: pg.Pool,
  folder: string,
  manifest: Manifest,
  skipDamaged: boolean = false,
): Promise<DamagedBuild[]> {
  const client = await pool.connect();
  try {
    await requireUnused(client, manifest);
    await migrate(
      client,
      shippedMigrations().filter(({ name }) => manifest.migrations.includes(name)),
    );
    const blobs = await openBlobStore(config, pool);
    await client.query("BEGIN");
    // What a first start makes for itself gives way.
    await client.query(`DELETE FROM "Team"`);
    await client.query(`DELETE FROM "Setting" WHERE "key" <> ALL($1)`, [Object.values(STORAGE_SETTINGS)]);
    for (const { name, rows } of manifest.tables) {
      const location = tablePath(folder, name);
      await loadTable(client, name, location, rows).catch((error: unknown) => Promise.reject(damaged(location, error)));
    }
    await client.query(`SELECT setval(pg_get_serial_sequence('"Build"', 'sequence'), max("sequence")) FROM "Build"`);
    const leftOut = await restoreContents(client, blobs, folder, skipDamaged);
    await client.query("COMMIT");
    await migrate(client, shippedMigrations());
    return leftOut;
  } catch (error) {
    if (!isOutage(error)) throw error;
    throw new InputError(`The database or bucket went away (${messageOf(error)}). Run the restore again.`);
  } finally {
    client.release(true);
  }
}

async function restoreContents(
  client: pg.ClientBase,
  blobs: BlobStore,
  folder: string,
  skipDamaged: boolean,
): Promise<DamagedBuild[]> {
  const { rows } = await client.query<{ storageKey: string; hash: string }>(`SELECT "storageKey", "hash" FROM "Blob"`);
  const sound: string[] = [];
  const unsound: DamagedContent[] = [];
  for (const { storageKey, hash } of rows) {
    const location = contentPath(folder, storageKey);
    const cause = await faultInContent(location, hash).catch((error: unknown) =>
      Promise.reject(damaged(location, error)),
    );
    if (cause) unsound.push({ storageKey, cause });
    else sound.push(storageKey);
  }

  // A damaged content that no build holds is no loss.
  const builds = await buildsHolding(client, unsound);
  if (builds.length && !skipDamaged) {
    const lines = builds.map((build) => `${describeDamage(build)} It is ${contentPath(folder, build.storageKey)}`);
    throw new InputError(`${lines.join("\n")}\nNothing was restored. Add --skip-damaged to restore all other builds.`);
  }
  await client.query(`DELETE FROM "Build" WHERE "id" = ANY($1)`, [builds.map(({ id }) => id)]);
  await client.query(`DELETE FROM "Blob" WHERE "storageKey" = ANY($1)`, [unsound.map(({ storageKey }) => storageKey)]);

  for (const storageKey of sound) {
    // An earlier attempt may have got this far.
    await blobs.delete(storageKey);
    await blobs.put(storageKey, await openAsBlob(contentPath(folder, storageKey)));
  }
  return builds;
}

async function requireUnused(client: pg.ClientBase, manifest: Manifest): Promise<void> {
  if (!(await client.query(`SELECT 1 WHERE to_regclass('"Project"') IS NOT NULL`)).rowCount) return;
  const inUse = await client.query(
    `SELECT 1 WHERE EXISTS (TABLE "Project") OR EXISTS (TABLE "User") OR EXISTS (SELECT FROM _prisma_migrations WHERE migration_name <> ALL($1))`,
    [manifest.migrations],
  );
  if (inUse.rowCount)
    throw new InputError(
      "This installation is already in use, and was left untouched. Restore into a new data folder or database.",
    );
}

async function loadTable(client: pg.ClientBase, name: string, location: string, expected: number): Promise<void> {
  let count = 0;
  const insert = async (lines: string): Promise<void> => {
    const sql = `INSERT INTO "${name}" SELECT * FROM json_populate_recordset(NULL::"${name}", $1)`;
    count += (await client.query(sql, [`[${lines.trimEnd().replaceAll("\n", ",")}]`])).rowCount ?? 0;
  };
  await pipeline(
    createReadStream(location),
    createGunzip().setEncoding("utf8"),
    async (chunks: AsyncIterable<string>) => {
      let pending = "";
      for await (const chunk of chunks) {
        const end = chunk.lastIndexOf("\n") + 1;
        if (end && pending.length > BATCH_CHARACTERS) {
          await insert(pending + chunk.slice(0, end));
          pending = chunk.slice(end);
        } else pending += chunk;
      }
      await insert(pending);
    },
  );
  if (count !== expected) throw new Error(`it has ${count} rows of ${expected}`);
}
