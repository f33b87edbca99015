/** An upload's entry that stands for files which the project already has: a JSON object of SHA-256 hashes by path. */
export const KNOWN_FILES_ENTRY = ".chunkscope-known.json";
