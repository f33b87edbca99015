import { Layout, type Owner } from "../../formats/layout";
import { REASONS } from "../../report/reasons";
import type { SourceMap } from "../../sourcemap/types";
import { shorten } from "../../util/wording";
import { claimFunction } from "../function-layout";
import { isCodeSection, readWasmSections, WASM_HEADER_LENGTH, wasmFunctionBodies } from "./sections";

/** A file can have any number of custom sections, and each name is a row in every table. */
const MOST_CUSTOM_NAMES = 32;
const LONGEST_NAME = 40;

/** Functions go to their sources, and every other section is a reason of its own. */
export function layOutWasm(bytes: Uint8Array, map: SourceMap | null, gapReason: string): Layout {
  const layout = new Layout(map?.sources.map((source) => source.name));
  const gap = layout.reason(gapReason);
  layout.claim(Math.min(WASM_HEADER_LENGTH, bytes.length), layout.reason("Wasm header"));
  readWasmSections(bytes).forEach((section, index) => {
    if (isCodeSection(section)) {
      if (map) claimFunctions(layout, wasmFunctionBodies(bytes, section), map, gap);
      layout.claim(section.end, gap);
    } else if (section.name === "sourceMappingURL") {
      layout.claim(section.end, layout.reason(REASONS.mapComment));
    } else {
      const name = section.isCustom && index > MOST_CUSTOM_NAMES ? "custom" : shorten(section.name, LONGEST_NAME);
      layout.claim(section.end, layout.reason(`Wasm ${name} section`));
    }
  });
  layout.claim(bytes.length, gap);
  return layout;
}

function claimFunctions(layout: Layout, bodies: readonly [number, number][], map: SourceMap, gap: Owner): void {
  for (const [start, end] of bodies) {
    layout.claim(start, gap);
    claimFunction(layout, map.mappings, { line: 0, column: start }, end, gap);
  }
}
