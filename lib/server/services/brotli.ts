import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createBrotliCompress, createGunzip } from "node:zlib";
import type { Runtime } from "./runtime";

const CHUNK_BYTES = 64 * 1024;
const YIELD_MS = 200;

/** Measures each of a build's shipped contents that has no Brotli size yet. It pauses for as long as analyses run. */
export async function measureBrotli(runtime: Runtime, buildId: string, signal: AbortSignal): Promise<void> {
  const { db, blobs, threads } = runtime;
  const contents = await db.$queryRaw<{ storageKey: string }[]>`
    SELECT DISTINCT "storageKey" FROM "ShippedFile" JOIN "UploadedFile" USING ("buildId", "path") JOIN "Blob" USING ("teamId", "hash")
    WHERE "buildId" = ${buildId} AND "brotliSize" IS NULL AND "kind" <> 'asset'`;
  for (const { storageKey } of contents) {
    let brotliSize = 0;
    await pipeline(
      blobs.get(storageKey),
      createGunzip({ chunkSize: CHUNK_BYTES }),
      async function* (chunks: AsyncIterable<Buffer>) {
        for await (const chunk of chunks) {
          while (threads.isBusy) await sleep(YIELD_MS, undefined, { signal });
          yield chunk;
        }
      },
      createBrotliCompress(),
      async (compressed: AsyncIterable<Buffer>) => {
        for await (const chunk of compressed) brotliSize += chunk.length;
      },
      { signal },
    );
    await db.blob.updateMany({ where: { storageKey }, data: { brotliSize } });
  }
}
