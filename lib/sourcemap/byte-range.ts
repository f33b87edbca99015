/** Fills `target` from a file, starting at `position`. */
export type ReadAt = (target: Uint8Array, position: number) => void;

/** Small enough to stay in the processor's cache. Fresh memory costs far more than reading into it. */
export const WINDOW_BYTES = 256 * 1024;

/** The part of a file that is in memory. */
interface Window {
  bytes: Uint8Array;
  start: number;
  /** Absent if `bytes` is all of the file. */
  file?: { readAt: ReadAt; length: number; buffer: Uint8Array; stride: number };
}

/** A run of bytes that need not be in memory. A file is read through one window, which all of its ranges share. */
export class ByteRange {
  private constructor(
    private readonly window: Window,
    private readonly start: number,
    readonly length: number,
  ) {}

  static of(bytes: Uint8Array | ByteRange): ByteRange {
    return bytes instanceof ByteRange ? bytes : new ByteRange({ bytes, start: 0 }, 0, bytes.length);
  }

  static ofFile(length: number, readAt: ReadAt, stride: number = WINDOW_BYTES): ByteRange {
    const buffer = new Uint8Array();
    return new ByteRange({ bytes: buffer, start: 0, file: { readAt, length, buffer, stride } }, 0, length);
  }

  get firstByte(): number | undefined {
    return this.peek(0, 1)[0];
  }

  slice(from: number, to: number = this.length): ByteRange {
    const start = Math.min(from, this.length);
    return new ByteRange(this.window, this.start + start, Math.max(0, Math.min(to, this.length) - start));
  }

  /** The bytes from `from` on: `least` of them or all that are left, and maybe more. The next peek may overwrite them. */
  peek(from: number = 0, least: number = Infinity): Uint8Array {
    const { window } = this;
    const [start, end] = [this.start + from, this.start + this.length];
    const wanted = Math.min(least, end - start);
    const { file } = window;
    if (wanted <= 0) return new Uint8Array();
    if (file && (start < window.start || start + wanted > window.start + window.bytes.length)) {
      const length = Math.min(Math.max(wanted, file.stride), file.length - start);
      if (file.buffer.length < length) file.buffer = new Uint8Array(length);
      // Empty until it is filled, in case the reading fails.
      window.bytes = file.buffer.subarray(0, 0);
      file.readAt(file.buffer.subarray(0, length), start);
      Object.assign(window, { start, bytes: file.buffer.subarray(0, length) });
    }
    return window.bytes.subarray(start - window.start, end - window.start);
  }

  /** At most the first `length` bytes, until the next peek. */
  head(length: number): Uint8Array {
    return this.peek(0, length).subarray(0, length);
  }

  /**
   * Makes `buffer` the window, if all of the file fits, so that several passes read the file once. The result takes
   * the buffer back, after which the range reads as it did before.
   */
  borrow(buffer: Uint8Array): () => void {
    const { window } = this;
    const { file } = window;
    if (!file || file.length > buffer.length) return () => {};
    Object.assign(window, { bytes: new Uint8Array(), file: { ...file, buffer, stride: buffer.length } });
    return () => void Object.assign(window, { bytes: new Uint8Array(), file });
  }

  /** All of the bytes, to keep. What is in memory already is not copied. */
  load(): Uint8Array {
    const { file } = this.window;
    if (!file) return this.peek();
    if (this.length <= file.stride) return this.peek().slice();
    const bytes = new Uint8Array(this.length);
    file.readAt(bytes, this.start);
    return bytes;
  }
}
