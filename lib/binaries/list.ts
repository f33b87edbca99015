import { hasTextAt } from "../sourcemap/encoding";
import type { Binary } from "./binary";
import { hermes } from "./hermes/hermes";
import { ramBundle } from "./ram-bundle";
import { wasm } from "./wasm/wasm";

export const BINARIES: readonly Binary[] = [hermes, ramBundle, wasm];

/** The format of a file, of which the first bytes are enough. */
export const binaryOf = (bytes: Uint8Array): Binary | undefined =>
  BINARIES.find(({ magic }) => bytes.length > magic.length && hasTextAt(bytes, 0, magic));
