import { isInputError, messageOf } from "../util/input-error";

/** The bucket cannot be used at present, whichever object is asked for. */
export class BucketAwayError extends Error {
  override readonly name = "BucketAwayError";
}

// Node's codes, and Postgres's `disk_full`.
const OUT_OF_SPACE = /\b(ENOSPC|EDQUOT|EFBIG|53100)\b/;

const DATABASE_AWAY = [
  // The network. The bucket's faults of this kind are wrapped before they get here.
  /\b(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)\b/,
  // Postgres: a broken connection, stopping or starting, no free connection, and read-only after a failover.
  /\b(0800[0136]|57P0[1-35]|53300|25006)\b/,
  // Prisma: unreachable, timed out, closed, and too many connections.
  /\bP(1001|1002|1008|1017|2024|2037)\b/,
  // These have no code.
  /Connection terminated|Can't reach database|is not queryable|timeout exceeded when trying to connect|Unable to start a transaction/,
];

// Prisma wraps the driver's error, and keeps its code in the message or in `meta`.
function cluesOf(error: unknown): string {
  // Its message quotes the user's files, and a chunk may well be named 53100.js.
  if (isInputError(error)) return "";
  const { code, meta, cause } = (error ?? {}) as { code?: unknown; meta?: unknown; cause?: unknown };
  return `${String(code)} ${messageOf(error)} ${JSON.stringify([meta, cause])}`;
}

export const isOutOfSpace = (error: unknown): boolean => OUT_OF_SPACE.test(cluesOf(error));

/** The foreign key refused a build, as a content was purged between its upload and its commit. */
export const isContentGone = (error: unknown): boolean => cluesOf(error).includes("UploadedFile_teamId_hash_fkey");

/** By name, because Next's bundles have their own copy of the class. */
export const isBucketAway = (error: unknown): boolean => error instanceof Error && error.name === "BucketAwayError";

export function isDatabaseAway(error: unknown): boolean {
  const clues = cluesOf(error);
  return !isBucketAway(error) && DATABASE_AWAY.some((pattern) => pattern.test(clues));
}

/** A fault that says nothing about the work that met it, which can be done again once it is over. */
export const isOutage = (error: unknown): boolean => isBucketAway(error) || isDatabaseAway(error);
