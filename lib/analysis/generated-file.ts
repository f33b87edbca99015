import { BinaryFormatError } from "../binaries/binary";
import { binaryOf } from "../binaries/list";
import { PartedText } from "../binaries/parted-text";
import { type Code, opaqueCode, plainCode } from "../formats/code";
import { kindByName } from "../formats/file-kind";
import type { FileKind } from "../report/file-kinds";
import { REASONS } from "../report/reasons";
import { isDataUrl, type Links } from "../sourcemap/comments";
import { toUtf8 } from "../sourcemap/encoding";
import { GeneratedText } from "../sourcemap/generated-text";
import { TOOLCHAINS } from "../toolchains/list";
import type { SignatureFormat } from "../toolchains/toolchain";

/** A shipped file, read as far as that is possible without its map. Its text leaves out any signature. */
export interface GeneratedFile extends Code {
  path: string;
  kind: FileKind;
  /** As on disk. */
  bytes: Uint8Array;
  signature: SignatureFormat | undefined;
  /** Why a binary format could not be read. Its text is then plain bytes. */
  fault?: { message: string; isUnknownVersion: boolean };
}

/** All that finding a file's map, or its copies, needs to know of it. */
export interface FileHead extends Pick<GeneratedFile, "path" | "kind" | "fault"> {
  links: Pick<Links, "mapUrl" | "debugId">;
  table: object | null;
}

/** Enough of an inline map to tell it from others. */
export const MAP_URL_START = 300;

export const headOf = ({ path, kind, fault, table, links: { mapUrl, debugId } }: GeneratedFile): FileHead => ({
  path,
  kind,
  fault,
  table: table && {},
  links: { debugId, mapUrl: mapUrl && isDataUrl(mapUrl) ? mapUrl.slice(0, MAP_URL_START) : mapUrl },
});

/** By content where a format has a mark of its own, else by name. The first bytes are enough. */
export function kindOf(path: string, bytes: Uint8Array): FileKind {
  const binary = binaryOf(bytes);
  if (binary) return binary.kind;
  return TOOLCHAINS.some((toolchain) => toolchain.isScript?.(bytes)) ? "js" : kindByName(path);
}

export function readGeneratedFile(path: string, bytes: Uint8Array): GeneratedFile {
  const kind = kindOf(path, bytes);
  const signature =
    kind === "asset" ? undefined : TOOLCHAINS.find((each) => each.signature?.lengthIn(bytes))?.signature;
  const content = bytes.subarray(0, bytes.length - (signature?.lengthIn(bytes) ?? 0));
  const file = { path, kind, bytes, signature };
  try {
    return { ...file, ...readCode(path, kind, content) };
  } catch (error) {
    if (!(error instanceof BinaryFormatError)) throw error;
    const fault = { message: error.message, isUnknownVersion: error.isUnknownVersion };
    return { ...file, ...opaqueCode(new PartedText(content, []), REASONS.unreadable), fault };
  }
}

function readCode(path: string, kind: FileKind, content: Uint8Array): Code {
  if (kind !== "js" && kind !== "css")
    return binaryOf(content)?.read(content) ?? opaqueCode(new PartedText(content, []), REASONS.asset);
  const code = plainCode(new GeneratedText(toUtf8(content), kind));
  for (const toolchain of kind === "js" ? TOOLCHAINS : []) {
    const script = toolchain.readScript?.(code, path);
    if (script) return script;
  }
  return code;
}
