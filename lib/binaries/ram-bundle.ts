import { GeneratedText } from "../sourcemap/generated-text";
import { BinaryFormatError } from "./hermes/bytecode";

export interface RamEntry {
  id: number;
  start: number;
  /** After its NUL. */
  end: number;
}

const HEADER_LENGTH = 12;
const ENTRY_LENGTH = 8;

/** An indexed RAM bundle: a table, the startup code, and one NUL-ended script per module. */
export class RamText extends GeneratedText {
  readonly codeStart: number;
  readonly startupLength: number;
  readonly entries: RamEntry[] = [];

  constructor(bytes: Uint8Array) {
    if (bytes.length < HEADER_LENGTH) throw new BinaryFormatError("it is cut off inside its header");
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const count = view.getUint32(4, true);
    const codeStart = HEADER_LENGTH + ENTRY_LENGTH * count;
    if (codeStart + view.getUint32(8, true) > bytes.length)
      throw new BinaryFormatError(`its table of ${count} modules and its startup code would end beyond the file`);
    super(bytes, "js", codeStart);
    this.codeStart = codeStart;
    this.startupLength = view.getUint32(8, true);

    for (let id = 0; id < count; id++) {
      const [offset, length] = [0, 4].map((field) => view.getUint32(HEADER_LENGTH + ENTRY_LENGTH * id + field, true));
      if (codeStart + offset + length > bytes.length)
        throw new BinaryFormatError(`it is cut off: module ${id} would end beyond the file`);
      if (length) this.entries.push({ id, start: codeStart + offset, end: codeStart + offset + length });
    }
  }
}

/** The id in the path of a file RAM bundle's module, or null. */
export const ramModuleIdOf = (path: string): string | null => /(?:^|\/)js-modules\/(\d+)\.js$/.exec(path)?.[1] ?? null;
export const segmentIdOf = (path: string): string | null => /(?:^|\/)seg-(\d+)\.js$/.exec(path)?.[1] ?? null;
