import { openAsBlob } from "node:fs";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import pLimit from "p-limit";
import { withoutClutter } from "../../analysis/clutter";
import { KNOWN_FILES_ENTRY } from "../../api/known-files";
import { readArchive, requireRoom } from "../../formats/archive";
import { sumOf } from "../../util/collections";
import { InputError, LimitError } from "../../util/input-error";
import { formatBytes, shorten } from "../../util/wording";
import type { Limits } from "../config";
import type { Project } from "../generated/client";
import { readKnownFiles } from "./known-files";
import { type ReceivedFile, Spool, type SpooledFile } from "./spool";
import type { Storage } from "./storage";
import { storeContents } from "./store-contents";

export const SPOOL_PREFIX = "chunkscope-upload-";
// Postgres cannot index much more.
const LONGEST_PATH_BYTES = 2000;
// More at once would finish no sooner, and would keep pages waiting. With two, one huge upload holds up no other.
const unpacking = pLimit(Math.max(2, os.availableParallelism() >> 1));

/**
 * Streams an uploaded archive into the team's blobs, and lists its files. Nothing is stored until the whole archive
 * has proved sound, and no entry's name is ever used as a path on this machine.
 */
export async function receiveArchive(storage: Storage, project: Project, request: Request): Promise<ReceivedFile[]> {
  const { limits } = storage.config;
  if (Number(request.headers.get("content-length")) > limits.uploadBytes) throw uploadLimitError(limits.uploadBytes);
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), SPOOL_PREFIX));
  const [archivePath, spoolPath] = [`${folder}/archive`, `${folder}/spool`];
  try {
    // A zip is read from its end, so the body goes to disk first.
    await saveBody(request, limits.uploadBytes, archivePath);
    const { files, known } = await unpacking(() => unpack(storage, project, archivePath, spoolPath));
    const kept = withoutClutter([...known.filter((file) => !files.has(file.path)), ...files.values()]);
    requireWithinLimits(kept, limits);
    const stored = await touchContents(
      storage,
      project.teamId,
      kept.map(({ hash }) => hash),
    );
    await storeContents(
      storage,
      project.teamId,
      kept.flatMap((file) => (stored.has(file.hash) ? [] : (files.get(file.path) ?? []))),
      await openAsBlob(spoolPath),
    );
    return kept;
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}

/** `known` are the files that the archive names by hash. */
async function unpack(
  storage: Storage,
  project: Project,
  archivePath: string,
  spoolPath: string,
): Promise<{ files: Map<string, SpooledFile>; known: ReceivedFile[] }> {
  const spoolFile = await fs.open(spoolPath, "a");
  const spool = new Spool(spoolFile);
  const files = new Map<string, SpooledFile>();
  let known: ReceivedFile[] = [];
  try {
    for await (const entry of readArchive(await openAsBlob(archivePath), "The upload", storage.config.limits)) {
      if (entry.path === KNOWN_FILES_ENTRY) known = await readKnownFiles(storage, project, entry);
      else files.set(entry.path, await spool.add(entry));
    }
    await spool.flush();
    return { files, known };
  } finally {
    await spoolFile.close();
  }
}

/** The archive's reader has seen only the files that were sent, not those named by hash. */
function requireWithinLimits(files: ReceivedFile[], limits: Limits): void {
  requireRoom(
    "The upload",
    files.length,
    sumOf(files, ({ size }) => size),
    limits,
  );
  const long = files.find((file) => Buffer.byteLength(file.path) > LONGEST_PATH_BYTES);
  if (long) throw new InputError(`The path ${shorten(long.path, 80)} is longer than ${LONGEST_PATH_BYTES} bytes.`);
}

const uploadLimitError = (limit: number): Error =>
  new LimitError(`The upload is larger than the limit of ${formatBytes(limit)} (CHUNKSCOPE_MAX_UPLOAD_MB).`);

/** After a fault the body is still read to its end, or the client would get a broken connection instead of the cause. */
async function saveBody({ body }: Request, limit: number, location: string): Promise<void> {
  const file = await fs.open(location, "a");
  let length = 0;
  let fault: unknown;
  try {
    for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
      if ((length += chunk.length) > limit) throw uploadLimitError(limit);
      fault ??= await file.appendFile(chunk).catch((error: unknown) => error);
    }
  } finally {
    await file.close();
  }
  if (fault) throw fault;
}

/** Marks contents as in use, which keeps them from being collected, and returns those that the team has. */
async function touchContents({ db }: Storage, teamId: string, hashes: string[]): Promise<Set<string>> {
  // Locked in one order, so that two uploads of the same files cannot deadlock.
  const rows = await db.$queryRaw<{ hash: string }[]>`
    UPDATE "Blob" SET "touchedAt" = now() WHERE ("teamId", "hash") IN (
      SELECT "teamId", "hash" FROM "Blob" WHERE "teamId" = ${teamId} AND "hash" = ANY(${hashes}) ORDER BY "hash" FOR NO KEY UPDATE)
    RETURNING "hash"`;
  return new Set(rows.map((row) => row.hash));
}
