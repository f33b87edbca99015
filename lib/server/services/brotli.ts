// Brotli at its best quality is slow, so a build is ready without it. This gives each target a second report that has it.
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createBrotliCompress, createGunzip } from "node:zlib";
import { ANALYZER_VERSION } from "../../report/types";
import { getOrCreate } from "../../util/collections";
import { isInputError } from "../../util/input-error";
import { fileResultsFor, saveFileResults } from "./file-results";
import { storedFilesOf } from "./files";
import type { Runtime } from "./runtime";

const CHUNK_BYTES = 64 * 1024;
const YIELD_MS = 200;
/** Of the memory limit. Streams beyond it are not held, and the analysis makes them again. */
const SHARE_FOR_STREAMS = 1 / 8;

const measuring = new Map<string, Promise<void>>();
/** The builds that somebody is waiting for. */
const awaited = new Set<string>();

/** The job. It pauses for as long as analyses run. */
export function measureBrotli(runtime: Runtime, buildId: string, signal?: AbortSignal): Promise<void> {
  return getOrCreate(measuring, buildId, () =>
    measureTargets(runtime, buildId, signal).finally(() => {
      measuring.delete(buildId);
      awaited.delete(buildId);
    }),
  );
}

/** For a budget, which cannot be checked without it. */
export function measureBrotliNow(runtime: Runtime, buildId: string): Promise<void> {
  awaited.add(buildId);
  return measureBrotli(runtime, buildId);
}

async function measureTargets(runtime: Runtime, buildId: string, signal: AbortSignal | undefined): Promise<void> {
  const { db, pool, threads, log } = runtime;
  const { rows } = await pool.query<{ target: string; digest: string }>(
    `SELECT "target", md5("data") AS "digest" FROM "StoredReport"
     WHERE "buildId" = $1 AND "brotli" IS NULL AND "analyzerVersion" = $2`,
    [buildId, ANALYZER_VERSION],
  );
  if (!rows.length) return;
  const giveWay = async (): Promise<void> => {
    while (threads.isBusy && !awaited.has(buildId)) await sleep(YIELD_MS, undefined, { signal });
  };
  const streams = await compressNewContents(runtime, buildId, giveWay, signal);
  const project = await db.project.findFirst({ where: { builds: { some: { id: buildId } } } });
  if (!project) return;

  for (const { target, digest } of rows) {
    await giveWay();
    const files = await storedFilesOf(runtime, buildId);
    const earlier = await fileResultsFor(runtime, buildId);
    try {
      const input = { files, target, publicKey: project.publicKey ?? undefined, earlier, brotliStreams: streams };
      const report = await threads.run("background", "analyze", input);
      await saveFileResults(runtime, buildId, report.fresh);
      // The plain report may have been made again meanwhile, with another key.
      await pool.query(
        `UPDATE "StoredReport" SET "brotli" = $4 WHERE "buildId" = $1 AND "target" = $2 AND md5("data") = $3`,
        [buildId, target, digest, report.data],
      );
    } catch (error) {
      if (!isInputError(error)) throw error;
      log.warn({ build: buildId }, "a target's Brotli sizes could not be measured");
    }
  }
}

/** By hash, the stream of each shipped content that was never compressed before. Here, unlike in a thread, it can pause. */
async function compressNewContents(
  { db, blobs, config }: Runtime,
  buildId: string,
  giveWay: () => Promise<void>,
  signal: AbortSignal | undefined,
): Promise<Map<string, Uint8Array>> {
  const contents = await db.$queryRaw<{ storageKey: string; hash: string }[]>`
    SELECT DISTINCT "storageKey", "hash" FROM "ShippedFile" JOIN "UploadedFile" USING ("buildId", "path") JOIN "Blob" USING ("teamId", "hash")
    WHERE "buildId" = ${buildId} AND "brotliSize" IS NULL`;
  const streams = new Map<string, Uint8Array>();
  let room = config.limits.analysisMemoryMb * 1e6 * SHARE_FOR_STREAMS;
  for (const { storageKey, hash } of contents) {
    const pieces: Buffer[] = [];
    let brotliSize = 0;
    await pipeline(
      blobs.get(storageKey),
      createGunzip({ chunkSize: CHUNK_BYTES }),
      async function* (chunks: AsyncIterable<Buffer>) {
        for await (const chunk of chunks) {
          await giveWay();
          yield chunk;
        }
      },
      createBrotliCompress(),
      async (compressed: AsyncIterable<Buffer>) => {
        for await (const chunk of compressed) if ((brotliSize += chunk.length) <= room) pieces.push(chunk);
      },
      { signal },
    );
    if (brotliSize <= room) {
      // Copied, as a small Buffer is a view of a larger one, which would all be sent to the thread.
      streams.set(hash, new Uint8Array(Buffer.concat(pieces)));
      room -= brotliSize;
    }
    await db.blob.updateMany({ where: { storageKey }, data: { brotliSize } });
  }
  return streams;
}
