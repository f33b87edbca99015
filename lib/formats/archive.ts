import { hasTextAt } from "../sourcemap/encoding";
import { InputError, isInputError, LimitError, messageOf } from "../util/input-error";
import { joinPath } from "../util/paths";
import { formatBytes, formatCount } from "../util/wording";
import { type BuildFile, fileInMemory } from "./build-file";

export interface ArchiveLimits {
  unpackedBytes: number;
  fileCount: number;
}

export const DEFAULT_ARCHIVE_LIMITS: ArchiveLimits = { unpackedBytes: 8e9, fileCount: 100_000 };

/** An entry's body must be read, or cancelled, before the next entry is asked for. */
export interface ArchiveEntry {
  path: string;
  size: number;
  body: AsyncIterable<Uint8Array>;
}

interface RawEntry {
  name: string;
  type: "file" | "folder" | "link";
  size: number;
  open(): ReadableStream<Uint8Array>;
  skip(): Promise<void>;
}

type ArchiveFormat = "zip" | "tar" | "tar.gz";

export async function formatOf(blob: Blob): Promise<ArchiveFormat | null> {
  const head = new Uint8Array(await blob.slice(0, 262).arrayBuffer());
  if (hasTextAt(head, 0, "PK\x03\x04") || hasTextAt(head, 0, "PK\x05\x06")) return "zip";
  if (head[0] === 0x1f && head[1] === 0x8b) return "tar.gz";
  return hasTextAt(head, 257, "ustar") ? "tar" : null;
}

export const isArchive = async (blob: Blob): Promise<boolean> => (await formatOf(blob)) !== null;

/** Streams the files of a zip, tar or tar.gz. `label` names the archive in errors. */
export async function* readArchive(
  blob: Blob,
  label: string,
  limits: ArchiveLimits = DEFAULT_ARCHIVE_LIMITS,
  wants?: (path: string) => boolean,
): AsyncGenerator<ArchiveEntry> {
  const format = await formatOf(blob);
  if (!format) throw new InputError(`${label} is ${blob.size ? "not a zip or tar.gz archive" : "empty"}.`);
  const explain = (error: unknown): Error =>
    isInputError(error)
      ? error
      : new InputError(`${label} is damaged or cut off, and cannot be read as a ${format} (${messageOf(error)}).`);

  // Folders and unwanted files count too, as an archive of nothing else costs as much to read.
  let entryCount = 0;
  let unpackedBytes = 0;
  const checkLength = (length: number): void => requireRoom(label, 0, length, limits);
  try {
    for await (const entry of format === "zip"
      ? zipEntries(blob)
      : tarEntries(blob, format === "tar.gz", checkLength)) {
      requireRoom(label, ++entryCount, (unpackedBytes += entry.size), limits);
      if (wants && !wants(joinPath(entry.name))) {
        await entry.skip();
        continue;
      }
      const path = safePath(entry, label);
      if (entry.type === "folder") continue;
      yield { path, size: entry.size, body: checkedBody(entry, explain) };
    }
  } catch (error) {
    throw explain(error);
  }
}

export function requireRoom(label: string, fileCount: number, unpackedBytes: number, limits: ArchiveLimits): void {
  if (fileCount > limits.fileCount)
    throw new LimitError(
      `${label} holds more files and folders than the limit of ${formatCount(limits.fileCount)} (CHUNKSCOPE_MAX_FILES on a server).`,
    );
  if (unpackedBytes > limits.unpackedBytes)
    throw new LimitError(
      `${label} unpacks to more than the limit of ${formatBytes(limits.unpackedBytes)} (CHUNKSCOPE_MAX_UNPACKED_MB on a server).`,
    );
}

/** Unpacks into memory. As with tar itself, the last entry of a name wins. */
export async function unpackArchive(
  blob: Blob,
  label: string,
  wants?: (path: string) => boolean,
): Promise<BuildFile[]> {
  const files = new Map<string, BuildFile>();
  for await (const { path, size, body } of readArchive(blob, label, DEFAULT_ARCHIVE_LIMITS, wants)) {
    const chunks: Uint8Array[] = [];
    for await (const chunk of body) chunks.push(chunk);
    const bytes = new Uint8Array(size);
    chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
    files.set(path, fileInMemory(path, bytes));
  }
  return [...files.values()];
}

function safePath({ name, type }: RawEntry, label: string): string {
  const path = joinPath(name);
  const entry = `${label} has the entry ${JSON.stringify(name)}`;
  if (/^([\\/]|[a-z]:[\\/])/i.test(name) || path === ".." || path.startsWith("../")) {
    throw new InputError(`${entry}, which leaves the archive. Pack the build from inside its folder.`);
  }
  if (type === "link")
    throw new InputError(`${entry}, which is a link. Pack the files themselves (tar -h --hard-dereference).`);
  if (type === "file" && (!path || path.includes("\0"))) throw new InputError(`${entry}, which is no file name.`);
  return path;
}

/** The limits rest on the declared size, so hold the entry to it. */
async function* checkedBody(entry: RawEntry, explain: (error: unknown) => Error): AsyncGenerator<Uint8Array> {
  const reader = entry.open().getReader();
  let length = 0;
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      if ((length += read.value.length) > entry.size) break;
      yield read.value;
    }
    if (length !== entry.size) throw new Error(`${entry.name} is not of its stated size`);
  } catch (error) {
    throw explain(error);
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** `checkLength` sees the tar's own length, as its extended headers and padding are unpacked too but are no entries. */
async function* tarEntries(
  blob: Blob,
  isGzipped: boolean,
  checkLength: (length: number) => void,
): AsyncGenerator<RawEntry> {
  const { createTarDecoder } = await import("modern-tar");
  const tar = isGzipped ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream();
  let length = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      checkLength((length += chunk.length));
      controller.enqueue(chunk);
    },
  });
  const reader = tar
    .pipeThrough(counter)
    .pipeThrough(createTarDecoder({ strict: true }))
    .getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      const { header, body } = read.value;
      const type = typeOf(header.type === "directory", header.type !== "file");
      if (type !== "file") await body.cancel();
      yield { name: header.name, type, size: header.size, open: () => body, skip: () => body.cancel() };
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

function typeOf(isFolder: boolean, isLink: boolean): RawEntry["type"] {
  if (isFolder) return "folder";
  return isLink ? "link" : "file";
}

async function* zipEntries(blob: Blob): AsyncGenerator<RawEntry> {
  const { BlobReader, ZipReader } = await import("@zip.js/zip.js/lib/zip-core-native.js");
  const options = { useWebWorkers: false, checkCrc32: true, filenameValidation: "tolerant" } as const;
  for await (const entry of new ZipReader(new BlobReader(blob), options).getEntriesGenerator()) {
    const open = (): ReadableStream<Uint8Array> => {
      let fail: (error: unknown) => void = () => {};
      const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
        start: (controller) => void (fail = (error) => controller.error(error)),
      });
      if (!entry.directory)
        entry
          .getData(writable, { preventClose: true })
          .then(() => writable.close())
          .catch(fail);
      return readable;
    };
    // PowerShell's Compress-Archive marks a folder with a backslash alone.
    const type = typeOf(entry.directory || entry.filename.endsWith("\\"), Boolean(entry.symlink));
    yield { name: entry.filename, type, size: entry.uncompressedSize, open, skip: async () => {} };
  }
}
