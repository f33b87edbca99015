import { BinaryFormatError, BytecodeText, readHermes } from "../binaries/hermes/bytecode";
import { PartedText } from "../binaries/parted-text";
import { RamText } from "../binaries/ram-bundle";
import { wasmHeadings, wasmMapUrl } from "../binaries/wasm/sections";
import { kindOf } from "../formats/file-kind";
import type { FileKind } from "../report/file-kinds";
import { findLinks, isDataUrl, type Links } from "../sourcemap/comments";
import { toUtf8 } from "../sourcemap/encoding";
import { GeneratedText } from "../sourcemap/generated-text";
import { type MetroBundle, readMetroBundle } from "../toolchains/metro/bundle";
import { isSigned, SIGNATURE_LENGTH } from "../toolchains/repack/signature";

/** A shipped file, read as far as that is possible without its map. */
export interface GeneratedFile {
  path: string;
  kind: FileKind;
  /** As on disk. */
  bytes: Uint8Array;
  /** Without any signature. Scripts and style sheets are UTF-8 with no byte-order mark. */
  text: GeneratedText;
  links: Links;
  isSigned: boolean;
  metro: MetroBundle | null;
  /** Why a binary format could not be read. Its text is then plain bytes. */
  fault?: { message: string; isUnknownVersion: boolean };
}

/** All that finding a file's map, or its copies, needs to know of it. */
export interface FileHead extends Pick<GeneratedFile, "path" | "kind" | "fault"> {
  links: Pick<Links, "mapUrl" | "debugId">;
  metro: object | null;
}

/** Enough of an inline map to tell it from others. */
export const MAP_URL_START = 300;

export const headOf = ({ path, kind, fault, metro, links: { mapUrl, debugId } }: GeneratedFile): FileHead => ({
  path,
  kind,
  fault,
  metro: metro && {},
  links: { debugId, mapUrl: mapUrl && isDataUrl(mapUrl) ? mapUrl.slice(0, MAP_URL_START) : mapUrl },
});

function textOf(kind: FileKind, content: Uint8Array): GeneratedText {
  if (kind === "js" || kind === "css") return new GeneratedText(toUtf8(content), kind);
  if (kind === "hermes") return new BytecodeText(content, readHermes(content));
  if (kind === "ram-bundle") return new RamText(content);
  return new PartedText(content, kind === "wasm" ? wasmHeadings(content) : []);
}

export function readGeneratedFile(path: string, bytes: Uint8Array): GeneratedFile {
  const kind = kindOf(path, bytes);
  const signed = kind !== "asset" && isSigned(bytes);
  const content = signed ? bytes.subarray(0, -SIGNATURE_LENGTH) : bytes;
  const file = {
    path,
    kind,
    bytes,
    isSigned: signed,
    metro: null,
    links: { comments: [], mapUrl: kind === "wasm" ? wasmMapUrl(bytes) : null, debugId: null },
  };
  try {
    const text = textOf(kind, content);
    return {
      ...file,
      text,
      ...((kind === "js" || kind === "css") && { links: findLinks(text) }),
      metro: text.language === "js" ? readMetroBundle(text) : null,
    };
  } catch (error) {
    if (!(error instanceof BinaryFormatError)) throw error;
    return {
      ...file,
      text: new PartedText(content, []),
      fault: { message: error.message, isUnknownVersion: error.isUnknownVersion },
    };
  }
}
