import { createReadStream, createWriteStream, openAsBlob } from "node:fs";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { formatOf, readArchive } from "../../../formats/archive";
import type { BuildFile } from "../../../formats/build-file";
import { readBuild } from "../../../node/read-build";
import { explained, fileOnDisk } from "../../../node/read-input";

async function unpackInto(folder: string, archive: Blob, location: string): Promise<BuildFile[]> {
  let source = archive;
  if ((await formatOf(archive)) === "tar.gz") {
    // Node's DecompressionStream takes all of its input at once.
    const tar = path.join(folder, "archive.tar");
    const isWhole = await pipeline(createReadStream(location), createGunzip(), createWriteStream(tar)).then(
      () => true,
      () => false,
    );
    // Otherwise the reader of archives meets the same fault, and says what it is.
    if (isWhole && (await formatOf(await openAsBlob(tar))) === "tar") source = await openAsBlob(tar);
  }
  const files = new Map<string, BuildFile>();
  let count = 0;
  for await (const entry of readArchive(source, location)) {
    // Numbered, so that no name in the archive decides where anything is written.
    const copy = path.join(folder, String(count++));
    await explained(copy, fs.writeFile(copy, entry.body));
    files.set(entry.path, fileOnDisk(entry.path, copy, entry.size));
  }
  return [...files.values()];
}

/** Runs `work` on a build's files. An archive is unpacked into a temporary folder for it, and not into memory. */
export async function withFilesOnDisk<T>(location: string, work: (files: BuildFile[]) => Promise<T>): Promise<T> {
  let folder: string | undefined;
  try {
    const files = await readBuild(location, async (archive) => {
      folder = await explained(os.tmpdir(), fs.mkdtemp(path.join(os.tmpdir(), "chunkscope-upload-")));
      return unpackInto(folder, archive, location);
    });
    return await work(files);
  } finally {
    if (folder) await fs.rm(folder, { recursive: true, force: true });
  }
}
