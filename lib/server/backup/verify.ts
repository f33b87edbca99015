import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import { messageOf } from "../../util/input-error";

const LINE_FEED = 0x0a;

/** A content that is not what was uploaded. */
export interface DamagedContent {
  storageKey: string;
  cause: string;
}

/** A build that holds one, and its first such file. */
export interface DamagedBuild extends DamagedContent {
  id: string;
  project: string;
  commit: string | null;
  path: string;
}

async function readUnpacked(location: string, take: (chunk: Buffer) => void): Promise<void> {
  await pipeline(createReadStream(location), createGunzip(), async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) take(chunk);
  });
}

/** What is wrong with a backup's copy of a content, or null. */
export async function faultInContent(location: string, expectedHash: string): Promise<string | null> {
  const hash = createHash("sha256");
  try {
    await readUnpacked(location, (chunk) => hash.update(chunk));
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return "it is missing";
    // A file that we may not read, or a failing disk, is no reason to give a build up.
    if (!code.startsWith("Z_")) throw error;
    return `it is cut off or garbled: ${messageOf(error)}`;
  }
  return hash.digest("hex") === expectedHash ? null : "its content has changed";
}

export async function countRows(location: string): Promise<number> {
  let count = 0;
  await readUnpacked(location, (chunk) => {
    for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) count++;
  });
  return count;
}

/** It reads only columns that every version has. */
export async function buildsHolding(client: pg.ClientBase, contents: DamagedContent[]): Promise<DamagedBuild[]> {
  const { rows } = await client.query<DamagedBuild>(
    `SELECT DISTINCT ON (b."sequence") b."id", p."slug" AS "project", b."commit", u."path", "storageKey", "cause"
     FROM unnest($1::text[], $2::text[]) AS damaged("storageKey", "cause")
       JOIN "Blob" USING ("storageKey") JOIN "UploadedFile" u USING ("teamId", "hash")
       JOIN "Build" b ON b."id" = u."buildId" JOIN "Project" p ON p."id" = b."projectId"
     ORDER BY b."sequence", u."path"`,
    [contents.map(({ storageKey }) => storageKey), contents.map(({ cause }) => cause)],
  );
  return rows;
}

export function describeDamage({ id, project, commit, path, cause }: DamagedBuild): string {
  return `Build ${id} of ${project}${commit ? ` (${commit})` : ""}: ${path} is damaged (${cause}).`;
}
