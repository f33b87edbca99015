import type { FileKind } from "../report/file-kinds";
import { hasTextAt } from "../sourcemap/encoding";
import { extensionOf } from "../util/paths";

const SCRIPT_EXTENSIONS = new Set(["js", "mjs", "cjs", "bundle", "jsbundle"]);
const MAGIC_NUMBERS: [FileKind, string][] = [
  ["hermes", "\xc6\x1f\xbc\x03\xc1\x03\x19\x1f"],
  ["ram-bundle", "\xe5\xd1\x0b\xfb"],
  ["wasm", "\0asm"],
];
const METRO_OPENINGS = ["var __BUNDLE_START_TIME__", "var __DEV__", "__d(function"];

/** Binary formats and Metro's scripts are known by their content, the rest by name. */
export function kindOf(path: string, bytes: Uint8Array): FileKind {
  const binary = MAGIC_NUMBERS.find(([, magic]) => bytes.length > magic.length && hasTextAt(bytes, 0, magic));
  if (binary) return binary[0];
  const extension = extensionOf(path);
  if (SCRIPT_EXTENSIONS.has(extension) || METRO_OPENINGS.some((opening) => hasTextAt(bytes, 0, opening))) return "js";
  return extension === "css" ? "css" : "asset";
}

export const kindByName = (path: string): FileKind => kindOf(path, new Uint8Array());
