import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readConfig } from "@/lib/server/config";
import { openDatabase } from "@/lib/server/database/open-database";
import { isOutOfSpace } from "@/lib/server/outages";
import { purgeContents } from "@/lib/server/storage/collect";
import { requireDiskRoom, vacuumIfShort } from "@/lib/server/storage/embedded-disk";
import { PostgresBlobStore } from "@/lib/server/storage/postgres-blob-store";
import { filesOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { startServer, until } from "./support/server";

const slug = "app";

test("health fails while the database is full, and deleting a build then frees its files at once", async () => {
  const postgres = await outsidePostgres();
  const server = await startServer({ env: { DATABASE_URL: postgres.url } });
  onTestFinished(server.dispose);
  await server.call("POST /projects", { body: { slug } });
  const upload = (bytes: number) => server.upload(slug, filesOf({ "a.bin": randomBytes(bytes), "shared.js": "a" }));
  const [plain, purged, large, kept] = [await upload(10), await upload(10), await upload(9e6), await upload(10)];
  const sql = await postgres.connect();
  const contents = async () => (await sql.query(`SELECT FROM "Blob"`)).rowCount;
  await server.call("DELETE /builds/{id}", { id: plain.id });
  expect(await contents()).toBe(5);
  await server.call("DELETE /builds/{id}", { id: purged.id, query: { purge: "true" } });
  expect(await contents()).toBe(3);

  await sql.query(`
    CREATE FUNCTION no_room() RETURNS trigger AS 'BEGIN
      IF (SELECT sum(length("data")) FROM "BlobPart") > 12e6 THEN RAISE disk_full; END IF; RETURN NULL; END' LANGUAGE plpgsql;
    CREATE TRIGGER no_room AFTER INSERT ON "BlobPart" EXECUTE FUNCTION no_room()`);
  expect((await server.fetch("/health")).status).toBe(200);
  await expect(upload(5e6)).rejects.toMatchObject({ status: 507 });
  await expect(server.call("GET /health", {})).rejects.toThrow("out of disk space");
  // That a small build still fits does not end the shortage.
  await upload(10);
  await server.call("DELETE /builds/{id}", { id: large.id });
  await until("health", async () => (await server.fetch("/health")).ok);
  expect(await upload(5e6)).toMatchObject({ status: "ready" });
  expect(await (await server.fetch(`/builds/${kept.id}/files/shared.js`)).text()).toBe("a");
});

test("the embedded database stops short of filling its disk, and reuses the space of what is purged", async () => {
  const { folder, url } = await outsidePostgres();
  const { db, pool, close } = await openDatabase(url);
  onTestFinished(close);
  const storage = { config: readConfig({}, folder), db, pool, blobs: new PostgresBlobStore(pool) };
  const used = () =>
    fs
      .readdirSync(folder, { recursive: true, encoding: "utf8" })
      .map((name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.size ?? 0)
      .reduce((sum, size) => sum + size);
  const capacity = used() + 150e6;
  let leastFree = Infinity;
  const statfs = vi.spyOn(fs.promises, "statfs").mockImplementation(async () => {
    const bavail = capacity - used();
    leastFree = Math.min(leastFree, bavail);
    return { bsize: 1, bavail } as fs.StatsFs;
  });
  onTestFinished(() => statfs.mockRestore());

  const { id: teamId } = await db.team.create({ data: { slug: "team", name: "Team" } });
  const size = 6e6;
  const fill = async () => {
    for (let count = 0; ; count++) {
      const refusal = await requireDiskRoom(storage, size).catch((error) => error);
      expect(used()).toBeLessThan(capacity);
      if (refusal) return (expect(isOutOfSpace(refusal)).toBe(true), count);
      const key = randomBytes(8).toString("hex");
      await storage.blobs.put(key, new Blob([randomBytes(size)]));
      await db.blob.create({ data: { teamId, hash: key, size, storedSize: size, storageKey: key } });
      await vacuumIfShort(storage);
    }
  };
  expect(await fill()).toBeGreaterThan(2);
  await purgeContents(storage, "another team");
  expect(await fill()).toBe(0);
  await purgeContents(storage, teamId);
  expect(leastFree).toBeGreaterThan(0);
  expect(await db.blobPart.count()).toBe(0);
  expect(await fill()).toBeGreaterThan(1);
});
