// Some builds keep their files only as `.gz` or `.br`, for a server that sends them with Content-Encoding.
import type { BuildFile } from "../formats/build-file";
import { isCodeName, isCompressedCodeName, plainNameOf } from "../formats/compressed-name";
import type { LeftOut } from "../report/types";
import { groupBy, sumOf } from "../util/collections";
import { InputError, messageOf } from "../util/input-error";
import { extensionOf } from "../util/paths";
import { formatBytes } from "../util/wording";
import { isLitter } from "./clutter";
import type { Compression, Host } from "./host";

export interface CompressionFault {
  path: string;
  cause: string;
}

// What a compression plugin takes along with the code. Beside plain code, such a file is a download.
const PAGE_PARTS = new Set(
  "html htm json svg txt xml webmanifest ico ttf otf eot woff woff2 png jpg jpeg gif webp".split(" "),
);
// Code and maps shrink to a tenth or so. What grows far more than that was made to.
const MOST_GROWTH = 200;
const ALLOWANCE = 64e6;
const LARGEST_FILE = 1e9;
// Beyond this, files are decompressed again when they are read, so that a build need not fit in memory.
const KEPT_BYTES = 32e6;

const isGzip = ({ path }: BuildFile): boolean => extensionOf(path) === "gz";

const compressionOf = (file: BuildFile): Compression => (isGzip(file) ? "gzip" : "brotli");

function plainFileOf(file: BuildFile, size: number, host: Host, kept?: Uint8Array): BuildFile {
  const read = async (): Promise<Uint8Array> => {
    const bytes = kept ?? (await host.decompress(await file.read(), compressionOf(file), size));
    if (!bytes) throw new InputError(`${file.path} has changed since it was analysed.`);
    return bytes;
  };
  return { path: plainNameOf(file.path), size, read, compressedIn: file.path };
}

/** The build with a plain file beside each part of it that is there only in compressed form. */
export async function withPlainFiles(
  files: readonly BuildFile[],
  host: Host,
): Promise<{ files: readonly BuildFile[]; faults: CompressionFault[] }> {
  const paths = new Set(files.map(({ path }) => path));
  const lone = files.filter(({ path }) => !paths.has(plainNameOf(path)) && !isLitter(path));
  const isCodeCompressed = lone.some(({ path }) => isCodeName(plainNameOf(path)));
  const wanted = lone.filter(
    ({ path }) => isCompressedCodeName(path) || (isCodeCompressed && PAGE_PARTS.has(extensionOf(plainNameOf(path)))),
  );

  const plain: BuildFile[] = [];
  const faults: CompressionFault[] = [];
  let room = ALLOWANCE + sumOf(wanted, (file) => file.size) * MOST_GROWTH;
  let keptBytes = 0;
  for (const twins of groupBy(wanted, ({ path }) => plainNameOf(path)).values()) {
    for (const file of twins.toSorted((a, b) => Number(isGzip(b)) - Number(isGzip(a)))) {
      const limit = Math.max(1, Math.min(room, ALLOWANCE + file.size * MOST_GROWTH, host.largestFile ?? LARGEST_FILE));
      const packed = await file.read();
      const bytes = await host.decompress(packed, compressionOf(file), limit).catch(messageOf);
      if (!(bytes instanceof Uint8Array)) {
        const cause = bytes === null ? `it grows beyond ${formatBytes(limit)}` : `it is damaged or cut off (${bytes})`;
        faults.push({ path: file.path, cause });
        if (bytes === null) room -= limit;
        continue;
      }
      room -= bytes.length;
      keptBytes += bytes.length;
      plain.push(plainFileOf(file, bytes.length, host, keptBytes <= KEPT_BYTES ? bytes : undefined));
      break;
    }
  }
  return { files: plain.length ? [...files, ...plain] : files, faults };
}

/** The plain files again, as a report tells of them. Nothing is decompressed until it is read. */
export function plainFilesOf(
  leftOut: readonly LeftOut[],
  files: ReadonlyMap<string, BuildFile>,
  host: Host,
): BuildFile[] {
  return leftOut.flatMap(({ path, plainBytes }) => {
    const file = files.get(path);
    return file && plainBytes !== undefined ? plainFileOf(file, plainBytes, host) : [];
  });
}
