import type { BuildFile } from "../formats/build-file";
import type { FileHead } from "./generated-file";
import type { MeasuredFile } from "./measure";
import type { Pairing } from "./pairing";

export interface KeptResult {
  head: FileHead;
  measured: MeasuredFile;
  /** The result holds only while the build has no map of one of these names, which could join its chain. */
  chainNames: string[];
}

/** Results of earlier analyses, by the path and content of a file and of its map. */
export interface KeptResults {
  /** `pair` finds the file's map in this build, so that the file itself need not be read. */
  find(file: BuildFile, pair: (head: FileHead) => Promise<Pairing | null>): Promise<KeptResult | undefined>;
  keep(file: BuildFile, pairing: Pairing | null, result: KeptResult): void;
}
