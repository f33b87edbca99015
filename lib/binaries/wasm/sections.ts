import { decodeUtf8 } from "../../sourcemap/encoding";
import type { Heading } from "../../sourcemap/generated-text";

export interface WasmSection {
  /** "code", "data", or a custom section's own name. */
  name: string;
  isCustom: boolean;
  start: number;
  contentStart: number;
  end: number;
}

const SECTION_NAMES = [
  "custom",
  "type",
  "import",
  "function",
  "table",
  "memory",
  "global",
  "export",
  "start",
  "element",
  "code",
  "data",
  "data count",
  "tag",
];
export const WASM_HEADER_LENGTH = 8;
const LONGEST_HEADING_NAME = 80;

export const isCodeSection = ({ name, isCustom }: WasmSection): boolean => !isCustom && name === "code";

/** An unsigned LEB128 and the offset after it. */
function readSize(bytes: Uint8Array, start: number): [value: number, next: number] {
  let value = 0;
  let at = start;
  do value += (bytes[at] & 0x7f) * 2 ** (7 * (at - start));
  while (bytes[at++] & 0x80 && at - start < 5);
  return [value, at];
}

/** The sections of a module, as far as they are whole. */
export function readWasmSections(bytes: Uint8Array): WasmSection[] {
  const sections: WasmSection[] = [];
  for (let start = WASM_HEADER_LENGTH; start < bytes.length;) {
    const [size, bodyStart] = readSize(bytes, start + 1);
    const end = bodyStart + size;
    if (end > bytes.length) break;
    const isCustom = bytes[start] === 0;
    const [nameLength, nameStart] = isCustom ? readSize(bytes, bodyStart) : [0, bodyStart];
    const contentStart = Math.min(nameStart + nameLength, end);
    const name = isCustom
      ? decodeUtf8(bytes.subarray(nameStart, contentStart))
      : (SECTION_NAMES[bytes[start]] ?? "unknown");
    sections.push({ name, isCustom, start, contentStart, end });
    start = end;
  }
  return sections;
}

export function wasmMapUrl(bytes: Uint8Array): string | null {
  const section = readWasmSections(bytes).findLast(({ name, isCustom }) => isCustom && name === "sourceMappingURL");
  if (!section) return null;
  const [length, start] = readSize(bytes, section.contentStart);
  return decodeUtf8(bytes.subarray(start, Math.min(start + length, section.end))) || null;
}

/** The start and end of each function in the code section. */
export function wasmFunctionBodies(bytes: Uint8Array, code: WasmSection): [start: number, end: number][] {
  const bodies: [number, number][] = [];
  for (let [, start] = readSize(bytes, code.contentStart); start < code.end;) {
    const [size, bodyStart] = readSize(bytes, start);
    const end = Math.min(bodyStart + size, code.end);
    bodies.push([start, end]);
    start = end;
  }
  return bodies;
}

export function wasmHeadings(bytes: Uint8Array): Heading[] {
  return readWasmSections(bytes).flatMap((section) => {
    const name = section.name.replace(/\s/g, " ").slice(0, LONGEST_HEADING_NAME);
    const bodies = isCodeSection(section) ? wasmFunctionBodies(bytes, section) : [];
    return [
      { offset: section.start, title: `${name} section` },
      ...bodies.map(([offset], index) => ({ offset, title: `function body ${index}` })),
    ];
  });
}
