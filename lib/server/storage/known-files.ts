import { json } from "node:stream/consumers";
import * as z from "zod";
import { KNOWN_FILES_ENTRY } from "../../api/known-files";
import { contentHash } from "../../api/schemas";
import type { ArchiveEntry } from "../../formats/archive";
import { InputError } from "../../util/input-error";
import { joinPath } from "../../util/paths";
import type { Project } from "../generated/client";
import { Problem } from "../http/problem";
import type { ReceivedFile } from "./spool";
import type { Storage } from "./storage";

const LARGEST_LIST = 32e6;
/** From the root or a drive, out of the build, or with a NUL. */
const STRAY_PATH = /^(\/|[a-z]:\/|\.\.(\/|$))|\0/i;
const isInside = (path: string): boolean => path !== "" && path === joinPath(path) && !STRAY_PATH.test(path);
const listSchema = z.record(z.string().refine(isInside), contentHash);

/** Of these contents, the sizes of those that the project's own builds hold. It tells nothing of other projects. */
export async function contentsInProject(
  { db }: Storage,
  project: Project,
  hashes: string[],
): Promise<Map<string, number>> {
  const rows = await db.$queryRaw<{ hash: string; size: number }[]>`
    SELECT "hash", "size" FROM "Blob" b WHERE "teamId" = ${project.teamId} AND "hash" = ANY(${hashes}) AND EXISTS (
      SELECT FROM "UploadedFile" u JOIN "Build" ON "Build"."id" = u."buildId"
      WHERE (u."teamId", u."hash") = (b."teamId", b."hash") AND "projectId" = ${project.id} OFFSET 0)`;
  return new Map(rows.map(({ hash, size }) => [hash, size]));
}

export async function readKnownFiles(
  storage: Storage,
  project: Project,
  { size, body }: ArchiveEntry,
): Promise<ReceivedFile[]> {
  const list = listSchema.safeParse(size > LARGEST_LIST ? null : await json(body).catch(() => null)).data;
  if (!list) throw new InputError(`${KNOWN_FILES_ENTRY} must be a JSON object of SHA-256 hashes by relative path.`);
  const sizes = await contentsInProject(storage, project, Object.values(list));
  return Object.entries(list).map(([path, hash]) => {
    const known = sizes.get(hash);
    if (known === undefined)
      throw new Problem(409, `This project does not have the content of ${path}. Send the file itself.`);
    return { path, hash, size: known };
  });
}
