import { decodeUtf8 } from "../../sourcemap/encoding";
import { BinaryFormatError } from "../binary";
import { type Opcode, opcodesOf } from "./opcodes";

const OLDEST_HERMES_VERSION = 89;
const NEWEST_HERMES_VERSION = 99;
const HEADER_LENGTH = 128;
const FOOTER_LENGTH = 20;
/** Offsets of the header's fields. The counts of the tables' entries follow each other from `counts` on. */
const HEADER = { version: 8, fileLength: 32, globalFunction: 36, counts: 40 };
/** The flag of a function header whose values do not fit its bit fields. */
const OVERFLOWED = 0x20;

export interface HermesFunction {
  /** In the file. Functions with equal bodies share one. */
  offset: number;
  /** 0 for a function that was inlined everywhere. */
  size: number;
  /** The running sum of all sizes before it, which is what maps and stacks count in. */
  virtualOffset: number;
  nameId: number;
  /** Where its full header, exception table and debug offsets start; 0 if it has none. */
  infoOffset: number;
  /** Its body's place in `bodies`; -1 if it has none, or none that can be found. */
  body: number;
}

export interface HermesString {
  offset: number;
  bytes: number;
  isUtf16: boolean;
}

export interface Span {
  start: number;
  end: number;
}

/** The tables before the function bodies, each without its padding. */
export type Sections = Record<
  | "functionHeaders"
  | "stringKinds"
  | "identifierHashes"
  | "stringEntries"
  | "longStringEntries"
  | "stringStorage"
  | "elements"
  | "keys"
  | "values"
  | "shapes"
  | "bigIntEntries"
  | "bigIntStorage"
  | "regExpEntries"
  | "regExpStorage"
  | "functionSources",
  Span
>;

export interface HermesBytecode {
  version: number;
  view: DataView;
  opcodes: Opcode[];
  functions: HermesFunction[];
  /** The index of the function that is the script's top level. */
  globalFunction: number;
  /** The first function of each distinct body, in file order. */
  bodies: HermesFunction[];
  /** All of the file that is not a function body or the jump tables between them, in file order. */
  tables: (Span & { name: string })[];
  sections: Sections;
  /** The function bodies with their jump tables. Function info follows, up to `infoEnd`. */
  code: Span;
  infoEnd: number;
  strings: HermesString[];
  /** How many functions and strings point outside their part of the file. They are taken to be empty. */
  damagedEntries: number;
}

export const functionHeaderLengthOf = (version: number): number => (version >= 97 ? 12 : 16);
export const aligned = (offset: number): number => offset + (-offset & 3);

/** Every count is checked against the file's length before anything is made for it. */
export function readHermes(bytes: Uint8Array): HermesBytecode {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEADER_LENGTH) throw new BinaryFormatError("it is cut off inside its header");
  const word = (offset: number): number => view.getUint32(offset, true);
  const version = word(HEADER.version);
  if (version < OLDEST_HERMES_VERSION || version > NEWEST_HERMES_VERSION) {
    throw new BinaryFormatError(
      `it is bytecode version ${version}, and Chunkscope reads ${OLDEST_HERMES_VERSION} to ${NEWEST_HERMES_VERSION}`,
      true,
    );
  }
  const fileLength = word(HEADER.fileLength);
  if (fileLength > bytes.length)
    throw new BinaryFormatError(`it is cut off after ${bytes.length} of ${fileLength} bytes`);

  const { tables, sections, debugInfoOffset } = readSections(view, version);
  const codeStart = tables[tables.length - 1].end;
  const functions = readFunctions(view, version, sections.functionHeaders);
  const bodies = findBodies(functions, { start: codeStart, end: bytes.length });
  const last = bodies.at(-1);
  const bodiesEnd = last ? last.offset + last.size : codeStart;
  const footer = Math.max(bodiesEnd, fileLength - FOOTER_LENGTH);
  const infoEnd = debugInfoOffset >= bodiesEnd && debugInfoOffset <= footer ? debugInfoOffset : footer;
  // The last body's jump tables lie before the first function's info.
  const firstInfo = functions.find(({ infoOffset }) => infoOffset >= bodiesEnd && infoOffset <= infoEnd)?.infoOffset;
  const code = { start: codeStart, end: firstInfo ?? infoEnd };
  tables.push(
    { name: "function info", start: code.end, end: infoEnd },
    { name: "debug info", start: infoEnd, end: footer },
    { name: "footer", start: footer, end: bytes.length },
  );

  const strings = readStrings(view, sections);
  return {
    version,
    view,
    opcodes: opcodesOf(version),
    functions,
    globalFunction: word(HEADER.globalFunction),
    bodies,
    tables: tables.filter(({ start, end }) => end > start),
    sections,
    code,
    infoEnd,
    strings,
    damagedEntries:
      functions.filter(({ size, body }) => size && body < 0).length +
      strings.filter((string) => string === LOST_STRING).length,
  };
}

function readSections(
  view: DataView,
  version: number,
): Pick<HermesBytecode, "tables" | "sections"> & { debugInfoOffset: number } {
  let field = HEADER.counts;
  const nextField = (): number => {
    field += 4;
    return view.getUint32(field - 4, true);
  };
  const tables = [{ name: "header", start: 0, end: HEADER_LENGTH }];
  const next = (name: string, length: number): Span => {
    const start = tables[tables.length - 1].end;
    const end = aligned(start + length);
    if (end > view.byteLength) throw new BinaryFormatError(`its ${name} would end beyond the file`);
    tables.push({ name, start, end });
    return { start, end: start + length };
  };

  const functionHeaders = next("function headers", nextField() * functionHeaderLengthOf(version));
  const stringKinds = next("identifier table", 4 * nextField());
  const identifierHashes = next("identifier table", 4 * nextField());
  const stringEntries = next("string table", 4 * nextField());
  const longStringEntries = next("string table", 8 * nextField());
  const stringStorage = next("string storage", nextField());
  // The header counts these before the literal buffers, but the file has them after.
  const [bigInts, bigIntBytes, regExps, regExpBytes] = [nextField(), nextField(), nextField(), nextField()];
  const elements = next("literal buffers", nextField());
  const keys = next("literal buffers", nextField());
  // From version 97, objects keep their values among the arrays', and a table of shapes takes their buffer's place.
  const hasShapes = version >= 97;
  const third = next("literal buffers", nextField() * (hasShapes ? 8 : 1));
  const sections = {
    functionHeaders,
    stringKinds,
    identifierHashes,
    stringEntries,
    longStringEntries,
    stringStorage,
    elements,
    keys,
    values: hasShapes ? elements : third,
    shapes: hasShapes ? third : { start: 0, end: 0 },
    bigIntEntries: next("bigint table", 8 * bigInts),
    bigIntStorage: next("bigint table", bigIntBytes),
    regExpEntries: next("regexp table", 8 * regExps),
    regExpStorage: next("regexp table", regExpBytes),
  };
  // The segment's id, and from version 98 the count of string switches.
  field += version >= 98 ? 8 : 4;
  next("module table", 8 * nextField());
  const functionSources = next("module table", 8 * nextField());
  return { tables, sections: { ...sections, functionSources }, debugInfoOffset: nextField() };
}

/** A header whose values do not fit its bit fields points to a full one instead. */
function readFunctions(view: DataView, version: number, headers: Span): HermesFunction[] {
  const word = (offset: number): number => (offset + 4 <= view.byteLength ? view.getUint32(offset, true) : 0);
  const length = functionHeaderLengthOf(version);
  // Version 97 drops the offset of the function's info, and 98 takes bits of its size and name for the depth of loops.
  const hasLoopDepth = version >= 98;
  const functions: HermesFunction[] = [];
  let virtualOffset = 0;
  for (let at = headers.start; at < headers.end; at += length) {
    let offset = word(at) & 0x1ffffff;
    let size = word(at + 4) & (hasLoopDepth ? 0x3fff : 0x7fff);
    let nameId = hasLoopDepth ? (word(at + 4) >>> 14) & 0xff : word(at + 4) >>> 15;
    let infoOffset = version >= 97 ? 0 : word(at + 8) & 0x1ffffff;
    if (view.getUint8(at + length - 1) & OVERFLOWED) {
      infoOffset = version >= 97 ? nameId * 2 ** 24 + offset : infoOffset * 2 ** 16 + offset;
      offset = word(infoOffset);
      size = word(infoOffset + (hasLoopDepth ? 12 : 8));
      nameId = word(infoOffset + (hasLoopDepth ? 16 : 12));
    }
    functions.push({ offset, size, nameId, virtualOffset, infoOffset, body: -1 });
    virtualOffset += size;
  }
  return functions;
}

/** Tells each function its body. One that overlaps another, or lies outside `room`, gets none. */
function findBodies(functions: readonly HermesFunction[], room: Span): HermesFunction[] {
  const bodies: HermesFunction[] = [];
  // A function that was inlined everywhere keeps its header, with no body and the offset of another's.
  for (const found of functions.filter(({ size }) => size > 0).sort((a, b) => a.offset - b.offset)) {
    const last = bodies.at(-1);
    const free = last ? last.offset + last.size : room.start;
    if (found.offset === last?.offset && found.size === last.size) found.body = last.body;
    else if (found.offset >= free && found.offset + found.size <= room.end) found.body = bodies.push(found) - 1;
  }
  return bodies;
}

const LOST_STRING: HermesString = { offset: 0, bytes: 0, isUtf16: false };

/**
 * A string's entry is one bit for UTF-16, 23 for its offset and 8 for its length. A length of 255 says that the offset
 * is the index of a long entry. This gives the place of that entry, or null for a string without one.
 */
export function longEntryOf(view: DataView, { stringEntries, longStringEntries }: Sections, id: number): number | null {
  const entry = view.getUint32(stringEntries.start + 4 * id, true);
  return entry >>> 24 === 0xff ? longStringEntries.start + 8 * ((entry >>> 1) & 0x7fffff) : null;
}

function readStrings(view: DataView, sections: Sections): HermesString[] {
  const { stringEntries, longStringEntries, stringStorage } = sections;
  return Array.from({ length: (stringEntries.end - stringEntries.start) / 4 }, (_, id): HermesString => {
    const entry = view.getUint32(stringEntries.start + 4 * id, true);
    const long = longEntryOf(view, sections, id);
    if (long !== null && long >= longStringEntries.end) return LOST_STRING;
    const offset = stringStorage.start + (long === null ? (entry >>> 1) & 0x7fffff : view.getUint32(long, true));
    const length = long === null ? entry >>> 24 : view.getUint32(long + 4, true);
    const isUtf16 = Boolean(entry & 1);
    const bytes = isUtf16 ? 2 * length : length;
    return offset + bytes <= stringStorage.end ? { offset, bytes, isUtf16 } : LOST_STRING;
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

/** A string by its id, cut to `mostCharacters`. Empty if there is none of that id. */
export function stringOf({ view, strings }: HermesBytecode, id: number, mostCharacters: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return strings[id] ? hermesStringText(bytes, strings[id], mostCharacters) : "";
}
