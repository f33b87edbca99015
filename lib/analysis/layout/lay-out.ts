import { detectEncoding } from "../../sourcemap/encoding";
import type { GeneratedFile } from "../generated-file";
import type { LoadedMap } from "../load-map";
import { Layout } from "./layout";
import { REASONS } from "./reasons";
import { layOutText } from "./text-layout";
import { layOutWasm } from "./wasm-layout";

/** Gives every byte of `file.text` an owner. */
export function layOut(file: GeneratedFile, loaded: LoadedMap | null): Layout {
  const map = loaded?.outcome.status === "used" ? loaded.map : null;
  const gapReason = map ? REASONS.unmapped : loaded ? REASONS.unusableMap : REASONS.noMap;
  if (file.kind === "js" || file.kind === "css") return layOutText(file.text, file.links.comments, map, gapReason);
  if (file.kind === "wasm") return layOutWasm(file.bytes, map, gapReason);
  const layout = new Layout();
  layout.claim(file.bytes.length, layout.reason(file.kind === "asset" ? REASONS.asset : gapReason));
  return layout;
}

/** The same layout in the offsets of the file on disk, which may have a byte-order mark or be UTF-16. */
export function onDisk(layout: Layout, { bytes, text }: GeneratedFile): Layout {
  if (text.language === "binary") return layout;
  const { encoding, markLength } = detectEncoding(bytes);
  if (encoding === "utf-8" && !markLength) return layout;

  const moved = layout.blank();
  moved.claim(markLength, moved.reason(REASONS.byteOrderMark));
  layout.forEach((start, end, owner) => {
    const length = encoding === "utf-8" ? end - start : 2 * text.slice(start, end).length;
    moved.claim(Math.min(moved.length + length, bytes.length), owner);
  });
  moved.claim(bytes.length, moved.reason(REASONS.unmapped));
  return moved;
}
