import { isInputError, messageOf } from "../util/input-error";

// Prisma wraps the driver's error, and keeps its code in the message or in `meta`.
function cluesOf(error: unknown): string {
  // Its message quotes the user's files, and a chunk may well be named 53100.js.
  if (isInputError(error)) return "";
  const { code, meta, cause } = (error ?? {}) as { code?: unknown; meta?: unknown; cause?: unknown };
  return `${String(code)} ${messageOf(error)} ${JSON.stringify([meta, cause])}`;
}

export const isOutOfSpace = (error: unknown): boolean => /\b(ENOSPC|EDQUOT|EFBIG|53100)\b/.test(cluesOf(error));

export const isDatabaseAway = (error: unknown): boolean =>
  /\b(P1001|P1017|57P0[123])\b|Connection terminated|Can't reach database/.test(cluesOf(error));
