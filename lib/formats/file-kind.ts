import type { FileKind } from "../report/file-kinds";
import { extensionOf } from "../util/paths";

const SCRIPT_EXTENSIONS = new Set(["js", "mjs", "cjs", "bundle", "jsbundle"]);

/** What a file's name suggests. Its content may say otherwise. */
export function kindByName(path: string): FileKind {
  const extension = extensionOf(path);
  if (SCRIPT_EXTENSIONS.has(extension)) return "js";
  return extension === "css" ? "css" : "asset";
}
