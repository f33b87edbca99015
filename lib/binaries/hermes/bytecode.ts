import { search } from "../../sourcemap/binary-search";
import { decodeUtf8 } from "../../sourcemap/encoding";
import type { Place } from "../../sourcemap/types";
import { BinaryFormatError } from "../binary";
import { PartedText } from "../parted-text";

export const OLDEST_HERMES_VERSION = 89;
export const NEWEST_HERMES_VERSION = 99;
const HEADER_LENGTH = 128;
const FOOTER_LENGTH = 20;
const OVERFLOWED = 0x20;

export interface HermesFunction {
  /** In the file. Functions with equal bodies share one. */
  offset: number;
  /** 0 for a function that was inlined everywhere. */
  size: number;
  /** The running sum of all sizes before it, which is what maps and stacks count in. */
  virtualOffset: number;
  nameId: number;
}

export interface HermesString {
  offset: number;
  bytes: number;
  isUtf16: boolean;
}

export interface HermesBytecode {
  version: number;
  functions: HermesFunction[];
  /** The first function of each distinct body, in file order. */
  bodies: HermesFunction[];
  /** All of the file that is not a function body or the jump tables between them, in file order. */
  tables: { name: string; start: number; end: number }[];
  strings: HermesString[];
}

/** Every count is checked against the file's length before anything is made for it. */
export function readHermes(bytes: Uint8Array): HermesBytecode {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => {
    if (offset + 4 > bytes.length) throw new BinaryFormatError(`it points beyond its end, at byte ${offset}`);
    return view.getUint32(offset, true);
  };
  const version = word(8);
  if (version < OLDEST_HERMES_VERSION || version > NEWEST_HERMES_VERSION) {
    throw new BinaryFormatError(
      `it is bytecode version ${version}, and Chunkscope reads ${OLDEST_HERMES_VERSION} to ${NEWEST_HERMES_VERSION}`,
      true,
    );
  }
  if (word(32) > bytes.length) throw new BinaryFormatError(`it is cut off after ${bytes.length} of ${word(32)} bytes`);

  const [
    functionCount,
    stringKinds,
    identifiers,
    stringCount,
    longStrings,
    stringBytes,
    bigInts,
    bigIntBytes,
    regExps,
    regExpBytes,
    values,
    keys,
    shapes,
  ] = Array.from({ length: 13 }, (_, index) => word(40 + 4 * index));
  // Version 98 adds the count of string switches before these.
  const [moduleCount, sourceCount, debugInfoOffset] = [0, 1, 2].map((index) =>
    word((version >= 98 ? 100 : 96) + 4 * index),
  );
  const tables: HermesBytecode["tables"] = [];
  const table = (name: string, length: number): number => {
    const start = tables.at(-1)?.end ?? 0;
    const end = Math.ceil((start + length) / 4) * 4;
    if (end > bytes.length) throw new BinaryFormatError(`its ${name} would end beyond the file`);
    tables.push({ name, start, end });
    return start;
  };
  table("header", HEADER_LENGTH);
  table("function headers", functionCount * (version >= 97 ? 12 : 16));
  table("identifier table", 4 * (stringKinds + identifiers));
  const stringTable = table("string table", 4 * stringCount + 8 * longStrings);
  const stringStorage = table("string storage", stringBytes);
  table("literal buffers", values);
  table("literal buffers", keys);
  table("literal buffers", version >= 97 ? 8 * shapes : shapes);
  table("bigint table", 8 * bigInts + bigIntBytes);
  table("regexp table", 8 * regExps + regExpBytes);
  table("module table", 8 * (moduleCount + sourceCount));

  const functions = readFunctions(word, version, functionCount);
  const bodies: HermesFunction[] = [];
  let bodiesEnd = tables[tables.length - 1].end;
  for (const found of functions.toSorted((a, b) => a.offset - b.offset)) {
    // A function that was inlined everywhere keeps its header, with no body and the offset of another's.
    if (found.size === 0) continue;
    if (found.offset === bodies.at(-1)?.offset && found.size === bodies.at(-1)?.size) continue;
    if (found.offset < bodiesEnd || found.offset + found.size > bytes.length)
      throw new BinaryFormatError(`a function's body at byte ${found.offset} lies outside the place for bodies`);
    bodies.push(found);
    bodiesEnd = found.offset + found.size;
  }
  const footer = Math.max(bodiesEnd, word(32) - FOOTER_LENGTH);
  const debugInfo = debugInfoOffset >= bodiesEnd && debugInfoOffset <= footer ? debugInfoOffset : footer;
  tables.push(
    { name: "function info", start: bodiesEnd, end: debugInfo },
    { name: "debug info", start: debugInfo, end: footer },
    { name: "footer", start: footer, end: bytes.length },
  );

  const strings = Array.from({ length: stringCount }, (_, index): HermesString => {
    const entry = word(stringTable + 4 * index);
    const small = [(entry >>> 1) & 0x7fffff, entry >>> 24];
    const long = stringTable + 4 * stringCount + 8 * small[0];
    const [offset, length] = small[1] === 0xff ? [word(long), word(long + 4)] : small;
    const size = length * (1 + (entry & 1));
    if (offset + size > stringBytes) throw new BinaryFormatError(`string ${index} lies outside the string storage`);
    return { offset: stringStorage + offset, bytes: size, isUtf16: Boolean(entry & 1) };
  });
  return { version, functions, bodies, tables: tables.filter(({ start, end }) => end > start), strings };
}

/** A header whose values do not fit its bit fields points to a full one instead. */
function readFunctions(word: (offset: number) => number, version: number, count: number): HermesFunction[] {
  const length = version >= 97 ? 12 : 16;
  const hasLoopDepth = version >= 98;
  let virtualOffset = 0;
  return Array.from({ length: count }, (_, index) => {
    const at = HEADER_LENGTH + index * length;
    let offset = word(at) & 0x1ffffff;
    let size = word(at + 4) & (hasLoopDepth ? 0x3fff : 0x7fff);
    let nameId = hasLoopDepth ? (word(at + 4) >>> 14) & 0xff : word(at + 4) >>> 15;
    if ((word(at + length - 4) >>> 24) & OVERFLOWED) {
      const full = version >= 97 ? nameId * 2 ** 24 + offset : (word(at + 8) & 0x1ffffff) * 2 ** 16 + offset;
      [offset, size, nameId] = [
        word(full),
        word(full + (hasLoopDepth ? 12 : 8)),
        word(full + (hasLoopDepth ? 16 : 12)),
      ];
    }
    virtualOffset += size;
    return { offset, size, nameId, virtualOffset: virtualOffset - size };
  });
}

/** The start of a string. */
export function hermesStringText(
  bytes: Uint8Array,
  { offset, bytes: length, isUtf16 }: HermesString,
  mostCharacters: number,
): string {
  const start = bytes.subarray(offset, offset + Math.min(length, mostCharacters * (isUtf16 ? 2 : 1)));
  return isUtf16 ? new TextDecoder("utf-16le").decode(start) : decodeUtf8(start);
}

/** The name that a stack prints for a function. Empty if it has none. */
export function hermesFunctionName(bytes: Uint8Array, { strings }: HermesBytecode, { nameId }: HermesFunction): string {
  return strings[nameId] ? hermesStringText(bytes, strings[nameId], Infinity) : "";
}

/** Bytecode as a map sees it: one line, whose columns are virtual offsets. */
export class BytecodeText extends PartedText {
  constructor(
    bytes: Uint8Array,
    readonly bytecode: HermesBytecode,
  ) {
    const nameOf = ({ nameId }: HermesFunction): string =>
      (bytecode.strings[nameId] ? hermesStringText(bytes, bytecode.strings[nameId], 60).replace(/\s/g, " ") : "") ||
      "(anonymous)";
    const parts = [
      ...bytecode.tables.map(({ name, start }) => ({ offset: start, title: name })),
      ...bytecode.bodies.map((body) => ({
        offset: body.offset,
        title: `function ${nameOf(body)}: ${body.size} bytes at address ${body.virtualOffset}`,
      })),
    ];
    super(
      bytes,
      parts.sort((a, b) => a.offset - b.offset),
    );
  }

  /** The function whose code holds an address of a stack or map, with the name that a stack prints for it. */
  functionAt(address: number): (HermesFunction & { name: string }) | null {
    const { functions } = this.bytecode;
    const found = functions[search(0, functions.length, (index) => functions[index].virtualOffset <= address) - 1];
    if (!found || address >= found.virtualOffset + found.size) return null;
    return { ...found, name: hermesFunctionName(this.bytes, this.bytecode, found) };
  }

  override offsetAt(_line: number, column: number): number {
    const { functions } = this.bytecode;
    const found = functions[search(0, functions.length, (index) => functions[index].virtualOffset <= column) - 1];
    return found && column <= found.virtualOffset + found.size
      ? found.offset + column - found.virtualOffset
      : this.bytes.length + 1;
  }

  /** Tables have no address, and get that of the nearest function. */
  override placeAt(offset: number): Place {
    const { bodies } = this.bytecode;
    const body = bodies[Math.max(0, search(0, bodies.length, (index) => bodies[index].offset <= offset) - 1)];
    return {
      line: 0,
      column: body ? body.virtualOffset + Math.max(0, Math.min(offset - body.offset, body.size - 1)) : 0,
    };
  }
}
