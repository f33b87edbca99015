import type pg from "pg";
import { isOutOfSpace } from "../outages";
import type { BlobStore } from "./blob-store";

// Small enough that no query holds the event loop or much memory.
const PART_SIZE = 2 * 1024 * 1024;

export class PostgresBlobStore implements BlobStore {
  constructor(private readonly pool: pg.Pool) {}

  async put(key: string, content: Blob): Promise<void> {
    try {
      await this.insertParts(key, content);
    } catch (error) {
      // On a full disk, the parts that did fit must not wait hours to be collected.
      if (isOutOfSpace(error)) await this.delete(key).catch(() => {});
      throw error;
    }
  }

  private async insertParts(key: string, content: Blob): Promise<void> {
    for (let index = 0; index * PART_SIZE < content.size; index++) {
      const data = Buffer.from(await content.slice(index * PART_SIZE, (index + 1) * PART_SIZE).arrayBuffer());
      await this.pool.query(`INSERT INTO "BlobPart" ("storageKey", "index", "data") VALUES ($1, $2, $3)`, [
        key,
        index,
        data,
      ]);
    }
  }

  async *get(key: string): AsyncGenerator<Uint8Array> {
    for (let index = 0; ; index++) {
      const { rows } = await this.pool.query<{ data: Buffer }>(
        `SELECT "data" FROM "BlobPart" WHERE "storageKey" = $1 AND "index" = $2`,
        [key, index],
      );
      if (rows.length) yield rows[0].data;
      if (rows[0]?.data.length !== PART_SIZE) return;
    }
  }

  async putSmall(contents: ReadonlyMap<string, Buffer>): Promise<void> {
    await this.pool.query(
      `INSERT INTO "BlobPart" ("storageKey", "index", "data")
       SELECT "key", 0, "data" FROM unnest($1::text[], $2::bytea[]) AS small("key", "data")`,
      [[...contents.keys()], [...contents.values()]],
    );
  }

  async getSmall(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const { rows } = await this.pool.query<{ storageKey: string; data: Buffer }>(
      `SELECT "storageKey", "data" FROM "BlobPart" WHERE "storageKey" = ANY($1) AND "index" = 0`,
      [keys],
    );
    return new Map(rows.map(({ storageKey, data }) => [storageKey, data]));
  }

  async *keysBefore(time: Date): AsyncGenerator<string[]> {
    for (let after = ""; ;) {
      const { rows } = await this.pool.query<{ key: string }>(
        `SELECT "storageKey" AS key FROM "BlobPart" WHERE "storageKey" > $1
       GROUP BY 1 HAVING max("createdAt") < $2 ORDER BY 1 LIMIT 1000`,
        [after, time],
      );
      if (!rows.length) return;
      yield rows.map(({ key }) => key);
      after = rows[rows.length - 1].key;
    }
  }

  async delete(key: string): Promise<void> {
    await this.pool.query(`DELETE FROM "BlobPart" WHERE "storageKey" = $1`, [key]);
  }
}
