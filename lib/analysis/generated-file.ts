import { type FileKind, kindOf, languageOf } from "../formats/file-kind";
import { wasmHeadings, wasmMapUrl } from "../formats/wasm";
import { findLinks, type Links } from "../sourcemap/comments";
import { toUtf8 } from "../sourcemap/encoding";
import { GeneratedText } from "../sourcemap/generated-text";
import { PartedText } from "../formats/parted-text";

/** A shipped file, read as far as that is possible without its map. */
export interface GeneratedFile {
  path: string;
  kind: FileKind;
  /** As on disk. */
  bytes: Uint8Array;
  /** Scripts and style sheets as UTF-8 without a byte-order mark; other files as they are. */
  text: GeneratedText;
  links: Links;
}

export function readGeneratedFile(path: string, bytes: Uint8Array): GeneratedFile {
  const kind = kindOf(path, bytes);
  const language = languageOf(kind);
  const text =
    kind === "wasm"
      ? new PartedText(bytes, wasmHeadings(bytes))
      : new GeneratedText(language === "binary" ? bytes : toUtf8(bytes), language);
  const links =
    language === "binary"
      ? { comments: [], mapUrl: kind === "wasm" ? wasmMapUrl(bytes) : null, debugId: null }
      : findLinks(text);
  return { path, kind, bytes, text, links };
}
