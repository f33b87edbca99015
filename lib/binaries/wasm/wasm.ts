import { NO_LINKS } from "../../formats/code";
import type { Binary } from "../binary";
import { PartedText } from "../parted-text";
import { layOutWasm } from "./layout";
import { wasmHeadings, wasmMapUrl } from "./sections";

export const wasm: Binary = {
  kind: "wasm",
  magic: "\0asm",
  extension: "wasm",
  read: (bytes) => ({
    text: new PartedText(bytes, wasmHeadings(bytes)),
    links: { ...NO_LINKS, mapUrl: wasmMapUrl(bytes) },
    table: null,
    layOut: (map, gapReason) => layOutWasm(bytes, map, gapReason),
  }),
};
