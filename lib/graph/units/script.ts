import type { TableSyntax } from "../../toolchains/table-syntax";
import type { Linker } from "./linker";
import type { Owners } from "./owners";
import type { UnitList } from "./unit";

/** All that cutting one script reads and writes. */
export interface Script {
  /** Its `file` unit. */
  unit: number;
  owners: Owners;
  /** For each byte, the unit that it is in. Inner units are painted over outer ones. */
  paint: Int32Array;
  /** For each byte, whether it ran; null without coverage of this file. */
  ran: Uint8Array | null;
  units: UnitList;
  linker: Linker;
  syntaxes: readonly TableSyntax[];
  isRuntime(module: number): boolean;
  /** The index of the file that an import in it names. */
  fileAt(specifier: string): number | undefined;
  /** The index of the image, font or other asset that a string in it names. */
  assetAt(text: string): number | undefined;
}

/** Gives a unit the text between two of the parser's positions. */
export function claim({ paint, owners }: Script, unit: number, start: number, end: number): void {
  paint.fill(unit, owners.offsetOf(start), owners.offsetOf(end));
}
