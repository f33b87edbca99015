// Small files are stored and fetched in batches. A slip there would give one file another's bytes.
import { createHash } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { ReadAhead } from "@/lib/server/threads/read-ahead";
import { bytesOf, chunk, codeOf, type Contents, filesOf, reportOf } from "./support/fixtures";
import { outsideS3 } from "./support/s3";
import { startServer } from "./support/server";

const noise = (bytes: number) => createHash("shake256", { outputLength: bytes }).digest();
const range = (count: number) => [...Array(count).keys()];

test.each([
  ["Postgres", 300],
  ["S3", 30],
])("in %s, a build of many small files and a few large ones comes back whole", async (store, chunks) => {
  const server = await startServer({ env: store === "S3" ? (await outsideS3()).env : {} });
  onTestFinished(server.dispose);
  const { slug } = await server.call("POST /projects", { body: { slug: "many" } });
  const contents: Contents = { "empty.txt": "", "a/same.txt": "same", "z/same.txt": "same" };
  for (const at of range(chunks)) Object.assign(contents, chunk(`c${at}.js`, [`src/m${at}.js`, codeOf(20 + at)]));
  Object.assign(contents, { "c1.medium.bin": noise(20_000), "c2.large.bin": noise(1_200_000) });

  // Both find the same contents missing, and store them at once.
  const builds = await Promise.all(["a", "b"].map((branch) => server.upload(slug, filesOf(contents), { branch })));
  const { files } = await reportOf(contents);
  for (const { id } of builds) expect((await server.call("GET /builds/{id}/report", { id })).files).toEqual(files);
  for (const path of ["empty.txt", "z/same.txt", "c1.medium.bin", "c2.large.bin", "c29.js.map"]) {
    const stored = await (await server.fetch(`/builds/${builds[1].id}/files/${path}`)).arrayBuffer();
    expect(Buffer.from(stored).equals(bytesOf(contents[path])), path).toBe(true);
  }
});

test("a task fetches pages only once it has read many files, and only while it has room", async () => {
  const files = range(2000).map((at) => ({ path: `${at}`, size: 100, hash: "", storageKey: `${at}`, brotli: null }));
  const reader = {
    read: vi.fn(async (key: string) => Buffer.from(key)),
    readSmall: vi.fn(async (keys: readonly string[]) => new Map(keys.map((key) => [key, Buffer.from(key)]))),
  };
  const blobs = new ReadAhead(reader, 100 * 1000);
  blobs.expect(files);
  for (const { storageKey } of files) expect(String(await blobs.read(storageKey))).toBe(storageKey);
  expect(reader.readSmall).toHaveBeenCalledTimes(2);
  expect(reader.read).toHaveBeenCalledTimes(40 + 1000);
});
