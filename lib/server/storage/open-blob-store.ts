import { randomUUID } from "node:crypto";
import type pg from "pg";
import { InputError, messageOf } from "../../util/input-error";
import type { Config } from "../config";
import { settle } from "../database/settings";
import type { BlobStore } from "./blob-store";
import { PostgresBlobStore } from "./postgres-blob-store";

/** These settings belong to where an installation runs, so a backup leaves them behind. */
export const STORAGE_SETTINGS = { place: "storage-place", prefix: "storage-prefix" } as const;

const IN_DATABASE = "postgres";
const IN_BUCKET = "s3:";

const describe = (place: string): string =>
  place === IN_DATABASE ? "the database" : `the S3 bucket ${place.slice(IN_BUCKET.length)}`;

/** Refuses a store other than the one that holds this database's files. */
export async function openBlobStore({ s3 }: Config, pool: pg.Pool): Promise<BlobStore> {
  const place = s3 ? IN_BUCKET + s3.bucket : IN_DATABASE;
  await pool.query(`DELETE FROM "Setting" WHERE "key" = $1 AND "value" <> $2 AND NOT EXISTS (TABLE "Blob")`, [
    STORAGE_SETTINGS.place,
    place,
  ]);
  const settled = await settle(pool, STORAGE_SETTINGS.place, place);
  if (settled !== place)
    throw new InputError(
      `This installation keeps its files in ${describe(settled)}, but CHUNKSCOPE_S3_BUCKET points to ${describe(place)}. To move them, back up and restore.`,
    );
  if (!s3) return new PostgresBlobStore(pool);

  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const { S3BlobStore } = await import("./s3-blob-store");
  // A prefix of its own keeps an installation from collecting another's files in a shared bucket.
  const store = new S3BlobStore(s3, await settle(pool, STORAGE_SETTINGS.prefix, `chunkscope-${randomUUID()}/`));
  await store
    .keysBefore(new Date())
    .next()
    .catch((error: unknown) => {
      throw new InputError(
        `Cannot use ${describe(place)} at ${s3.endpoint ?? s3.region}: ${messageOf(error) || "connection refused"}.`,
      );
    });
  return store;
}
