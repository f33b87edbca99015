/** Of all the contents in one call of `putSmall` or `getSmall`. */
export const LARGEST_BATCH_BYTES = 1024 * 1024;

/** Keeps opaque bytes under keys that are never written twice. Which content a key holds is in the `Blob` table. */
export interface BlobStore {
  put(key: string, content: Blob): Promise<void>;
  get(key: string): AsyncGenerator<Uint8Array>;
  putSmall(contents: ReadonlyMap<string, Buffer>): Promise<void>;
  /** It leaves out a key that it cannot read, for which `get` gives the cause. */
  getSmall(keys: readonly string[]): Promise<Map<string, Uint8Array>>;
  delete(key: string): Promise<void>;
  /** The keys that were last written to before `time`. */
  keysBefore(time: Date): AsyncGenerator<string[]>;
}
