import { extensionOf } from "../util/paths";
import { kindByName } from "./file-kind";

/** The name that a `.gz` or `.br` file has when it is decompressed. Any other name stays as it is. */
export const plainNameOf = (path: string): string => path.replace(/\.(gz|br)$/i, "");

export const isCodeName = (path: string): boolean =>
  kindByName(path) !== "asset" || ["wasm", "hbc"].includes(extensionOf(path));

export const isMapName = (path: string): boolean => /\.(map|sourcemap|map\.json)$/i.test(path);

/** Whether a name is that of compressed code or a compressed map, and so not of an archive. */
export function isCompressedCodeName(path: string): boolean {
  const plain = plainNameOf(path);
  return plain !== path && (isCodeName(plain) || isMapName(plain));
}
