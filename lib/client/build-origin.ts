import { withoutClutter } from "../analysis/clutter";
import { createClient } from "../api/derived/client";
import { isArchive, unpackArchive } from "../formats/archive";
import type { BuildFile } from "../formats/build-file";
import { isCompressedCodeName, plainNameOf } from "../formats/compressed-name";
import { isAppPackageName } from "../toolchains/app-package";
import { fileFromBlob } from "./blob-file";
import type { GivenFile } from "./dropped-files";
import { fetchOwn } from "./fetch-own";

/** Where a build's files are. This is all that differs between a dropped build and a stored one. */
export type BuildOrigin = ({ kind: "given"; files: GivenFile[] } | { kind: "stored"; id: string }) & {
  /** Added in this page only. */
  extra?: GivenFile[];
};

const ARCHIVE_NAME = /\.(zip|tgz|tar|tar\.gz)$/i;

export async function filesOf(origin: BuildOrigin): Promise<BuildFile[]> {
  const own = origin.kind === "given" ? withoutClutter(await unpackGiven(origin.files)) : await storedFiles(origin.id);
  return [...own, ...(origin.extra ?? []).map(({ path, blob }) => fileFromBlob(path, blob))];
}

/** An archive is the build if it came alone or with only maps and data beside it. Among scripts, it is an asset. */
async function unpackGiven(given: GivenFile[]): Promise<BuildFile[]> {
  const isContainer = given.every(
    ({ path }) => !path.includes("/") && !/\.([cm]?js|css|html|bundle)$/.test(plainNameOf(path)),
  );
  const files: BuildFile[][] = [];
  for (const { path, blob } of given) {
    const shouldUnpack =
      isContainer &&
      (ARCHIVE_NAME.test(path) ||
        (given.length === 1 && !isAppPackageName(path) && !isCompressedCodeName(path) && (await isArchive(blob))));
    files.push(shouldUnpack ? await unpackArchive(blob, path) : [fileFromBlob(path, blob)]);
  }
  return [...new Map(files.flat().map((file) => [file.path, file])).values()];
}

async function storedFiles(id: string): Promise<BuildFile[]> {
  const client = createClient({ url: self.location.origin, fetch: fetchOwn });
  const { items } = await client.call("GET /builds/{id}/files", { id });
  return items.map(({ path, size }) => ({
    path,
    size,
    read: async () =>
      new Uint8Array(await (await client.call("GET /builds/{id}/files/{path}", { id, path })).arrayBuffer()),
  }));
}
