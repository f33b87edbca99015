import { createHash } from "node:crypto";
import type { MeasureOptions } from "../../analysis/measure-shipped";
import { compressBrotli } from "../../node/host";

/** Takes a stream from those that are ready, by the hash of its content. A file from inside a package is not among them. */
export const compressorWith =
  (ready: ReadonlyMap<string, Uint8Array>): MeasureOptions["compressBrotli"] =>
  async (bytes) =>
    ready.get(createHash("sha256").update(bytes).digest("hex")) ?? compressBrotli(bytes);
