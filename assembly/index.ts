// The loops that touch every byte, in AssemblyScript. lib/kernels/kernels.ts is this list's other side.
export { INPUT } from "./input";
export { beginJsonScan, mayHaveEscapes, scanJson } from "./json";
export { CURSOR, decodeSegments, readDigits, SEGMENTS } from "./mappings";
export { beginDeflateWalk, WALK, walkDeflate } from "./deflate";
export { beginSketch, endSketch, SKETCH, sketchText } from "./sketch";
export { hashWords } from "./hash";
export { FILTER, findFilteredWord, findUnusualByte, findWord } from "./text";
