import { randomBytes, randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { isBucketAway, isDatabaseAway, isOutage, isOutOfSpace } from "../outages";
import { requireDiskRoom } from "./embedded-disk";
import { SPOOL_PREFIX } from "./receive-archive";
import type { Storage } from "./storage";

const SMALL_TRIAL_BYTES = 1000;
/** A full disk still has gaps that take a small trial, so after a refusal it is the size of an ordinary build. */
const LARGE_TRIAL_BYTES = 8e6;
/** Anyone may ask, so an answer is reused for this long. */
const FRESH_MS = 1000;
const PATIENCE_MS = 10_000;
const SHORTAGE_MS = 24 * 3600_000;
const LARGE_BUILD_BYTES = 200e6;

const TEMPORARY_FOLDER = "The temporary folder";
const DATABASE = "The database";
const BUCKET = "The S3 bucket";

function describeFault(part: string, error: unknown): string {
  if (isOutOfSpace(error)) return `${part} is out of disk space.`;
  if (isBucketAway(error)) return `${BUCKET} cannot be used.`;
  return isDatabaseAway(error) ? `${DATABASE} cannot be reached, or is read-only.` : `${part} cannot be written to.`;
}

/** Tells whether uploads can be taken, by writing to each place that an upload writes to. */
export class Health {
  private wasOutOfSpace = false;
  private refusedAt = -Infinity;
  private latest: { answer: Promise<string | null>; staleAt: number } | null = null;
  /** What the trial that is under way is waiting for. */
  private part = DATABASE;

  constructor(
    private readonly storage: Storage,
    private readonly log: Logger,
  ) {}

  /** Null if uploads can be taken. Otherwise a sentence that says why not, and that anyone may read. */
  fault(): Promise<string | null> {
    if (this.latest && performance.now() < this.latest.staleAt) return this.latest.answer;
    const overdue = sleep(PATIENCE_MS, undefined, { ref: false }).then(() => `${this.part} does not answer.`);
    const latest = { answer: Promise.race([this.tryWriting(), overdue]), staleAt: Infinity };
    void latest.answer.then(() => (latest.staleAt = performance.now() + FRESH_MS));
    this.latest = latest;
    return latest.answer;
  }

  /** Told of each request that failed, so that the next answer does not contradict it. */
  noteFailure(error: unknown): void {
    if (isOutOfSpace(error)) {
      this.wasOutOfSpace = true;
      this.refusedAt = Date.now();
    }
    if (isOutOfSpace(error) || isOutage(error)) this.latest = null;
  }

  noteUpload(): void {
    this.wasOutOfSpace = false;
    this.latest = null;
  }

  /** It can be so while health is good: small builds fit, and a large one is still refused. */
  async isShortOfSpace(): Promise<boolean> {
    if (Date.now() - this.refusedAt < SHORTAGE_MS) return true;
    return requireDiskRoom(this.storage, LARGE_BUILD_BYTES).then(() => false, isOutOfSpace);
  }

  private async tryWriting(): Promise<string | null> {
    const { config, pool, blobs } = this.storage;
    const isLarge = this.wasOutOfSpace;
    const content = randomBytes(isLarge ? LARGE_TRIAL_BYTES : SMALL_TRIAL_BYTES);
    const key = randomUUID();
    const spool = path.join(os.tmpdir(), SPOOL_PREFIX + key);
    try {
      this.part = TEMPORARY_FOLDER;
      await fs.writeFile(spool, content).finally(() => fs.rm(spool, { force: true }));
      this.part = DATABASE;
      // It changes no row, but a read-only database refuses it.
      await pool.query(`DELETE FROM "Setting" WHERE false`);
      await requireDiskRoom(this.storage, content.length);
      if (config.s3) this.part = BUCKET;
      // What cannot be deleted now is collected later.
      await blobs.put(key, new Blob([content])).finally(() => blobs.delete(key).catch(() => {}));
      if (isLarge) this.wasOutOfSpace = false;
      return null;
    } catch (error) {
      this.log.warn({ err: error }, "uploads cannot be taken");
      return describeFault(this.part, error);
    }
  }
}
