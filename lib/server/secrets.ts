import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

export const newSecret = (prefix: string = ""): string => prefix + randomBytes(24).toString("base64url");

/** Secrets are long and random, so a fast hash is enough to keep them. */
export const hashSecret = (secret: string): string => createHash("sha256").update(secret).digest("hex");

export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(hashSecret(a)), Buffer.from(hashSecret(b)));
