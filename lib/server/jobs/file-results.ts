import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { gunzipSync, gzipSync } from "node:zlib";
import type { KeptResults } from "../../analysis/kept-results";
import type { Pairing } from "../../analysis/pairing";
import { ANALYZER_VERSION } from "../../analysis/report";
import type { BuildFile } from "../../formats/build-file";
import { mapLimits } from "../../sourcemap/limits";
import type { StoredFile } from "./threads";

export interface FileResultRow {
  hash: string;
  key: string;
  data: Uint8Array;
}

/** Answers from `earlier`, and adds what is measured anew to `fresh`. */
export function keptResultsOf(
  files: readonly StoredFile[],
  earlier: readonly FileResultRow[],
  fresh: FileResultRow[],
): KeptResults {
  const hashes = new Map(files.map(({ path, hash }) => [path, hash]));
  const byKey = new Map(earlier.map(({ key, data }) => [key, data]));
  // A file from inside an app package has no hash of its own, and so no key.
  const keyOf = ({ path }: BuildFile, pairing: Pairing | null): string | undefined => {
    const paths = [path, ...(pairing?.mapFile ? [pairing.mapFile.path] : [])];
    if (!paths.every((each) => hashes.has(each))) return undefined;
    // V8's own version is in it because V8 wrote the data.
    const inputs = [
      ANALYZER_VERSION,
      process.versions.v8,
      mapLimits,
      pairing?.pairedBy,
      paths,
      paths.map((each) => hashes.get(each)),
    ];
    return createHash("sha256").update(JSON.stringify(inputs)).digest("base64url");
  };
  return {
    find(file, pairing) {
      const data = byKey.get(keyOf(file, pairing) ?? "");
      return data && deserialize(gunzipSync(data));
    },
    keep(file, pairing, result) {
      const [key, hash] = [keyOf(file, pairing), hashes.get(file.path)];
      // Copied, as a small Buffer is a view of a larger one, which would all be sent to the other thread.
      if (key && hash) fresh.push({ hash, key, data: new Uint8Array(gzipSync(serialize(result), { level: 1 })) });
    },
  };
}
