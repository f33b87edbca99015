import { gzipSync } from "node:zlib";
import { BlobWriter, TextReader, ZipWriter, type ZipWriterAddDataOptions } from "@zip.js/zip.js";
import fc from "fast-check";
import { packTar } from "modern-tar";
import { expect, test } from "vitest";
import { damaged } from "@/test/support/arbitrary-maps";
import { filesOf } from "@/test/support/fixtures";
import { archiveOf } from "@/test/support/server";
import { InputError } from "../util/input-error";
import { readArchive, unpackArchive } from "./archive";
import { blobOf } from "./build-file";

const contents = { "app.js": "a();".repeat(200), "empty.txt": "", [`${"long/".repeat(40)}ü.css`]: "a{}" };

async function zipOf(files: Record<string, string>, options: ZipWriterAddDataOptions = {}) {
  const writer = new ZipWriter(new BlobWriter(), { useWebWorkers: false, lastModDate: new Date(2020, 0) });
  for (const [name, text] of Object.entries(files)) await writer.add(name, new TextReader(text), options);
  return writer.close();
}

async function unpacked(blob: Blob) {
  const files = await unpackArchive(blob, "build.x");
  return Object.fromEntries(
    await Promise.all(files.map(async (file) => [file.path, Buffer.from(await file.read()).toString()])),
  );
}

const archives = { zip: await zipOf(contents), "tar.gz": await archiveOf(filesOf(contents)) };

test.each(Object.entries(archives))("a %s gives its files back", async (_, blob) => {
  expect(await unpacked(blob)).toEqual(contents);
});

test.each(Object.entries(archives))("a damaged %s gives true contents or a typed error", async (_, blob) => {
  await fc.assert(
    fc.asyncProperty(damaged(new Uint8Array(await blob.arrayBuffer())), async (bytes) => {
      const result = await unpacked(blobOf(bytes)).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else for (const text of Object.values(result)) expect(Object.values(contents)).toContain(text);
    }),
  );
});

test("backslashes in a zip from Windows are folders", async () => {
  expect(await unpacked(await zipOf({ "js\\": "", "js\\app.js": "a" }))).toEqual({ "js/app.js": "a" });
});

test.each(["../x.js", "a/../../x.js", "/etc/x.js", "C:\\x.js"])("an entry at %s is refused", async (name) => {
  await expect(unpacked(blobOf(await packTar([{ header: { name, size: 1 }, body: "a" }])))).rejects.toThrow(
    /leaves the archive/,
  );
});

test("links are refused", async () => {
  await expect(
    unpacked(blobOf(await packTar([{ header: { name: "a", size: 0, type: "symlink", linkname: "b" } }]))),
  ).rejects.toThrow(/is a link/);
  await expect(unpacked(await zipOf({ a: "b" }, { unixMode: 0o120777 }))).rejects.toThrow(/is a link/);
});

test("a limit is named before the entry is unpacked", async () => {
  await expect(readArchive(archives.zip, "build.zip", { unpackedBytes: 500, fileCount: 9 }).next()).rejects.toThrow(
    "build.zip unpacks to more than the limit of 500 B (CHUNKSCOPE_MAX_UNPACKED_MB on a server).",
  );
});

async function readAll(blob: Blob, limits: { unpackedBytes: number; fileCount: number }, wants?: () => boolean) {
  for await (const { body } of readArchive(blob, "build", limits, wants)) for await (const chunk of body) void chunk;
}

test("folders and unwanted files count as entries", async () => {
  const names = Array.from({ length: 10 }, (_, index) => `d${index}/`);
  const limits = { unpackedBytes: 1e6, fileCount: 9 };
  const tar = blobOf(await packTar(names.map((name) => ({ header: { name, size: 0, type: "directory" } }))));
  await expect(readAll(tar, limits)).rejects.toThrow("MAX_FILES");
  await expect(readAll(tar, { ...limits, fileCount: 10 })).resolves.toBeUndefined();
  const zip = await zipOf(Object.fromEntries(names.map((name) => [name, ""])));
  await expect(readAll(zip, limits)).rejects.toThrow("MAX_FILES");
  await expect(readAll(archives.zip, { ...limits, fileCount: 2 }, () => false)).rejects.toThrow("MAX_FILES");
});

test("a tar's extended headers and padding count as unpacked bytes", async () => {
  const file = { header: { name: "a.js", size: 1 }, body: "a" };
  const withHeader = await packTar([{ ...file, header: { ...file.header, pax: { comment: "x".repeat(300_000) } } }]);
  const withPadding = Buffer.concat([await packTar([file]), Buffer.alloc(300_000)]);
  for (const tar of [withHeader, withPadding]) {
    const blob = blobOf(gzipSync(tar));
    await expect(readAll(blob, { unpackedBytes: 200_000, fileCount: 9 })).rejects.toThrow("MAX_UNPACKED_MB");
    await expect(readAll(blob, { unpackedBytes: 400_000, fileCount: 9 })).resolves.toBeUndefined();
  }
});
