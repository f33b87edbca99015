/** Keeps opaque bytes under keys that are never written twice. Which content a key holds is in the `Blob` table. */
export interface BlobStore {
  put(key: string, content: Blob): Promise<void>;
  get(key: string): AsyncGenerator<Uint8Array>;
  delete(key: string): Promise<void>;
  /** The keys that were last written to before `time`. */
  keysBefore(time: Date): AsyncGenerator<string[]>;
}
