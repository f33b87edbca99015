import type { BuildFile } from "../formats/build-file";
import type { MeasuredFile } from "./measure";
import type { Pairing } from "./pairing";

export interface KeptResult {
  measured: MeasuredFile;
  /** The result holds only while the build has no map of one of these names, which could join its chain. */
  chainNames: string[];
}

/** Results of earlier analyses, by the path and content of a file and of its map. */
export interface KeptResults {
  find(file: BuildFile, pairing: Pairing | null): KeptResult | undefined;
  keep(file: BuildFile, pairing: Pairing | null, result: KeptResult): void;
}
