// The WebAssembly that assembly/ compiles to. It has one small memory, through which any input passes in pieces.
import { decodeBase64 } from "../util/base64";
import { BINARY, startInJavaScript } from "./generated/binary";

/** As PIECE_BYTES in assembly/input.ts. It keeps a piece and what is made of it in the processor's cache. */
export const PIECE_BYTES = 65536;

/** What assembly/index.ts exports. Each is explained where it is written. */
interface Exports {
  memory: WebAssembly.Memory;
  INPUT: WebAssembly.Global<"i32">;
  CURSOR: WebAssembly.Global<"i32">;
  SEGMENTS: WebAssembly.Global<"i32">;
  FILTER: WebAssembly.Global<"i32">;
  SKETCH: WebAssembly.Global<"i32">;
  WALK: WebAssembly.Global<"i32">;
  beginJsonScan(items: number): void;
  scanJson(from: number, to: number): number;
  mayHaveEscapes(): number;
  readDigits(length: number): void;
  decodeSegments(from: number, columns: number): number;
  beginDeflateWalk(): void;
  walkDeflate(room: number, limit: number): number;
  beginSketch(): void;
  sketchText(length: number): number;
  endSketch(): void;
  hashWords(seed: number, length: number): number;
  findUnusualByte(from: number, to: number): number;
  findFilteredWord(from: number, to: number, stride: number): number;
  findWord(word: number, from: number, to: number): number;
}

/**
 * Null where WebAssembly is switched off, as by `--jitless` or a browser's strictest mode, or lacks SIMD. Also under
 * `ulimit -v`, as V8 reserves gigabytes of addresses for any WebAssembly memory.
 */
function startInWebAssembly(): unknown {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(BINARY))).exports;
  } catch {
    return null;
  }
}

export class Kernels {
  readonly run: Exports;
  /** Without it, `decodeSegments` decodes nothing. */
  readonly hasSimd: boolean;
  /** Rises with every piece, so that a caller can tell whether its own is still there. */
  pieceNumber = 0;
  private readonly input: Uint8Array;
  private readonly memory: ArrayBuffer;

  constructor() {
    const compiled = startInWebAssembly();
    this.hasSimd = compiled !== null;
    this.run = (compiled ?? startInJavaScript()) as Exports;
    this.memory = this.run.memory.buffer;
    this.input = new Uint8Array(this.memory, this.run.INPUT.value, PIECE_BYTES);
  }

  /** Makes the bytes from `from` on the piece, as many as fit. Returns its length. */
  load(bytes: Uint8Array, from: number = 0, most: number = PIECE_BYTES): number {
    const piece = bytes.subarray(from, from + most);
    this.input.set(piece);
    this.pieceNumber++;
    return piece.length;
  }

  wordsAt(address: WebAssembly.Global<"i32">, count: number): Int32Array {
    return new Int32Array(this.memory, address.value, count);
  }
}

let loaded: Kernels | undefined;

export const kernels = (): Kernels => (loaded ??= new Kernels());
