import { createTarPacker } from "modern-tar";
import type { BuildFile } from "./build-file";

/** A tar.gz of the files, holding one of them in memory at a time. The same files always give the same archive. */
export function packArchive(
  files: readonly BuildFile[],
  onFile: (file: BuildFile) => void = () => {},
): ReadableStream<Uint8Array> {
  const { readable, controller } = createTarPacker();
  const addAll = async (): Promise<void> => {
    for (const file of files) {
      onFile(file);
      const bytes = await file.read();
      const writer = controller.add({ name: file.path, size: bytes.length, mtime: new Date(0) }).getWriter();
      await writer.write(bytes);
      await writer.close();
    }
    controller.finalize();
  };
  addAll().catch((error: unknown) => controller.error(error));
  return (readable as ReadableStream<BufferSource>).pipeThrough(new CompressionStream("gzip"));
}
