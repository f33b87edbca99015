import { createTarPacker } from "modern-tar";
import { type BuildFile, chunksOf } from "./build-file";

/** A tar of the files, which are read only as fast as it is. The same files always give the same archive. */
export function packTar(
  files: readonly BuildFile[],
  onFile: (file: BuildFile) => void = () => {},
): ReadableStream<Uint8Array> {
  const { readable, controller } = createTarPacker();
  const addAll = async (): Promise<void> => {
    for (const file of files) {
      onFile(file);

      const writer = controller.add({ name: file.path, size: file.size, mtime: new Date(0) }).getWriter();
      for await (const chunk of chunksOf(file)) await writer.write(chunk);
      await writer.close();
    }
    controller.finalize();
  };
  addAll().catch((error: unknown) => controller.error(error));
  return readable;
}

/** The same as a tar.gz. */
export function packArchive(...args: Parameters<typeof packTar>): ReadableStream<Uint8Array> {
  return (packTar(...args) as ReadableStream<BufferSource>).pipeThrough(new CompressionStream("gzip"));
}
