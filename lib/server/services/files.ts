import { notFound } from "../http/problem";
import type { StoredFile } from "../threads/threads";
import type { Runtime } from "./runtime";

export function storedFilesOf({ db }: Runtime, buildId: string): Promise<StoredFile[]> {
  return db.$queryRaw<StoredFile[]>`
    SELECT "path", "size", "hash", "storageKey", "brotliSize" AS "brotli" FROM "UploadedFile" JOIN "Blob" USING ("teamId", "hash")
    WHERE "buildId" = ${buildId} ORDER BY "path"`;
}

/** One uploaded file's content, gzipped as it is stored. */
export async function openStoredFile(
  { db, blobs }: Runtime,
  buildId: string,
  path: string,
): Promise<AsyncIterable<Uint8Array>> {
  const file = await db.uploadedFile.findUnique({
    where: { buildId_path: { buildId, path } },
    include: { blob: true },
  });
  if (!file) throw notFound(`file ${path} in this build`);
  const parts = blobs.get(file.blob.storageKey);
  // Read before the answer begins, so that an outage gives a status and not half a download.
  const first = await parts.next();
  return (async function* () {
    try {
      if (!first.done) yield first.value;
      yield* parts;
    } finally {
      await parts.return(undefined);
    }
  })();
}
