import loading from "brotli-dec-wasm";
import { joinPieces } from "../analysis/host";

const INPUT_BYTES = 2 ** 16;
const OUTPUT_BYTES = 2 ** 20;

/** As `Host.decompress`. Not all browsers decode Brotli for a script. */
export async function decompressBrotli(bytes: Uint8Array, limit: number): Promise<Uint8Array | null> {
  const { DecompressStream, BrotliStreamResultCode } = await loading;
  const stream = new DecompressStream();
  function* pieces(): Generator<Uint8Array> {
    for (let offset = 0; ;) {
      const result = stream.decompress(bytes.subarray(offset, offset + INPUT_BYTES), OUTPUT_BYTES);
      const { buf: piece, code, input_offset: taken } = result;
      result.free();
      offset += taken;
      yield piece;
      if (code === BrotliStreamResultCode.ResultSuccess) return;
      if (code === BrotliStreamResultCode.NeedsMoreInput && offset === bytes.length && !piece.length)
        throw new Error("unexpected end of file");
    }
  }
  try {
    return await joinPieces(pieces(), limit);
  } finally {
    stream.free();
  }
}
