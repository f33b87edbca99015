import type { Layout } from "../formats/layout";
import { type LinkedTable, linkTable } from "../formats/module-table";
import { REASONS } from "../report/reasons";
import { detectEncoding } from "../sourcemap/encoding";
import type { GeneratedFile } from "./generated-file";
import type { LoadedMap } from "./load-map";

/** Gives every byte of `file.text` an owner. */
export function layOut(file: GeneratedFile, loaded: LoadedMap | null): Layout {
  if (loaded?.outcome.status === "used") return file.layOut(loaded.map, REASONS.unmapped);
  return file.layOut(null, loaded ? REASONS.unusableMap : REASONS.noMap);
}

/** The file's table of modules, each with the source that the layout found for it. */
export function linkedTableOf({ table }: GeneratedFile, layout: Layout): LinkedTable | undefined {
  return table ? linkTable(table, (index) => layout.sourceNames[layout.moduleSources[index]] ?? "") : undefined;
}

/** The same layout in the offsets of the file on disk, which may be UTF-16, or have a byte-order mark or a signature. */
export function onDisk(layout: Layout, { bytes, kind, text, signature }: GeneratedFile): Layout {
  const { encoding, markLength } = detectEncoding(kind === "js" || kind === "css" ? bytes : new Uint8Array());
  if (encoding === "utf-8" && !markLength && !signature) return layout;

  const moved = layout.blank();
  moved.claim(markLength, moved.reason(REASONS.byteOrderMark));
  layout.forEach((start, end, owner) => {
    const length = encoding === "utf-8" ? end - start : 2 * text.slice(start, end).length;
    moved.claim(Math.min(moved.length + length, bytes.length), owner);
  });
  moved.claim(bytes.length, moved.reason(signature ? REASONS.signature : REASONS.unmapped));
  return moved;
}
