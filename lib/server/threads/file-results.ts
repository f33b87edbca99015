import { createHash } from "node:crypto";
import type { KeptResult, KeptResults } from "../../analysis/kept-results";
import type { Pairing } from "../../analysis/pairing";
import type { BuildFile } from "../../formats/build-file";
import { ANALYZER_VERSION } from "../../report/types";
import { mapLimits } from "../../sourcemap/limits";
import { pack, unpack } from "./packing";
import type { StoredFile } from "./threads";

export interface FileResultRow {
  hash: string;
  key: string;
  data: Uint8Array;
}

const WRITER = `${ANALYZER_VERSION}:`;

/** Answers from `earlier`, and adds what is measured anew to `fresh`. */
export function keptResultsOf(
  files: readonly StoredFile[],
  earlier: readonly FileResultRow[],
  fresh: FileResultRow[],
): KeptResults {
  const hashes = new Map(files.map(({ path, hash }) => [path, hash]));
  const byHash = new Map(earlier.map((row) => [row.hash, row]));
  // A file from inside an app package has no hash of its own, and so no key.
  const keyOf = ({ path }: BuildFile, pairing: Pairing | null): string | undefined => {
    const paths = [path, ...(pairing?.mapFile ? [pairing.mapFile.path] : [])];
    if (!paths.every((each) => hashes.has(each))) return undefined;

    const inputs = [mapLimits, pairing?.pairedBy, paths, paths.map((each) => hashes.get(each))];
    return WRITER + createHash("sha256").update(JSON.stringify(inputs)).digest("base64url");
  };
  return {
    async find(file, pair) {
      const row = byHash.get(hashes.get(file.path) ?? "");
      if (!row?.key.startsWith(WRITER)) return undefined;
      const result = unpack<KeptResult>(row.data);
      return row.key === keyOf(file, await pair(result.head)) ? result : undefined;
    },
    keep(file, pairing, result) {
      const [key, hash] = [keyOf(file, pairing), hashes.get(file.path)];
      // Copied, as a small Buffer is a view of a larger one, which would all be sent to the other thread.
      if (key && hash) fresh.push({ hash, key, data: new Uint8Array(pack(result)) });
    },
  };
}
