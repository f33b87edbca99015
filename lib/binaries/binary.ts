import type { Code } from "../formats/code";
import type { FileKind } from "../report/file-kinds";

/** A binary format. It answers two questions: are these bytes yours, and who owns each span? */
export interface Binary {
  kind: FileKind;
  /** The bytes that such a file starts with. */
  magic: string;
  /** Throws a `BinaryFormatError` if nothing can be made of the bytes. */
  read(bytes: Uint8Array): Code;
  /** The field of a map, or the ending of a name, that tells this format where the file itself is absent. */
  mapField?: string;
  extension?: string;
}

/** The message completes "cannot be read: …". */
export class BinaryFormatError extends Error {
  constructor(
    message: string,
    readonly isUnknownVersion: boolean = false,
  ) {
    super(message);
  }
}
