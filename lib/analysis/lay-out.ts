import { BytecodeText } from "../binaries/hermes/bytecode";
import { layOutHermes } from "../binaries/hermes/layout";
import { layOutWasm } from "../binaries/wasm/layout";
import { Layout } from "../formats/layout";
import { layOutText } from "../formats/text-layout";
import { REASONS } from "../report/reasons";
import { detectEncoding } from "../sourcemap/encoding";
import { withWholeModules } from "../toolchains/metro/layout";
import type { GeneratedFile } from "./generated-file";
import type { LoadedMap } from "./load-map";

/** Gives every byte of `file.text` an owner. */
export function layOut(file: GeneratedFile, loaded: LoadedMap | null): Layout {
  const map = loaded?.outcome.status === "used" ? loaded.map : null;
  const gapReason = map ? REASONS.unmapped : loaded ? REASONS.unusableMap : REASONS.noMap;
  const { text, metro } = file;
  if (text instanceof BytecodeText) return layOutHermes(text.bytecode, map, gapReason);
  if (file.kind === "wasm") return layOutWasm(text.bytes, map, gapReason);
  if (text.language !== "binary") {
    const layout = layOutText(text, file.links.comments, map, gapReason);
    return metro ? withWholeModules(layout, text, metro, map) : layout;
  }
  const layout = new Layout();
  layout.claim(text.bytes.length, layout.reason(file.fault ? REASONS.unreadable : REASONS.asset));
  return layout;
}

/** The same layout in the offsets of the file on disk, which may be UTF-16, or have a byte-order mark or a signature. */
export function onDisk(layout: Layout, { bytes, kind, text, isSigned }: GeneratedFile): Layout {
  const { encoding, markLength } = detectEncoding(kind === "js" || kind === "css" ? bytes : new Uint8Array());
  if (encoding === "utf-8" && !markLength && !isSigned) return layout;

  const moved = layout.blank();
  moved.claim(markLength, moved.reason(REASONS.byteOrderMark));
  layout.forEach((start, end, owner) => {
    const length = encoding === "utf-8" ? end - start : 2 * text.slice(start, end).length;
    moved.claim(Math.min(moved.length + length, bytes.length), owner);
  });
  moved.claim(bytes.length, moved.reason(isSigned ? REASONS.signature : REASONS.unmapped));
  return moved;
}
