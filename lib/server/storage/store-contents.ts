import { randomUUID } from "node:crypto";
import { groupBy, sumOf } from "../../util/collections";
import { compareText } from "../../util/paths";
import { LARGEST_BATCH_BYTES } from "./blob-store";
import { requireDiskRoom, vacuumIfShort } from "./embedded-disk";
import type { SpooledFile } from "./spool";
import type { Storage } from "./storage";

type NewContent = SpooledFile & { storageKey: string };

const MOST_IN_BATCH = 500;

/** Runs of contents that lie close enough in the spool to be read together. A large one is alone in its batch. */
function batchesOf(contents: readonly NewContent[]): NewContent[][] {
  const batches: NewContent[][] = [];
  for (const content of contents.toSorted((a, b) => a.start - b.start)) {
    const last = batches.at(-1);
    if (last && last.length < MOST_IN_BATCH && content.end - last[0].start <= LARGEST_BATCH_BYTES) last.push(content);
    else batches.push([content]);
  }
  return batches;
}

async function putBytes({ blobs }: Storage, batch: NewContent[], spool: Blob): Promise<void> {
  const [first] = batch;
  const span = spool.slice(first.start, batch[batch.length - 1].end);
  if (batch.length === 1) return blobs.put(first.storageKey, span);
  const bytes = Buffer.from(await span.arrayBuffer());
  const bytesOf = ({ start, end }: NewContent): Buffer => bytes.subarray(start - first.start, end - first.start);
  await blobs.putSmall(new Map(batch.map((content) => [content.storageKey, bytesOf(content)])));
}

/** Where another upload stored the same content meanwhile, its copy stays and this one goes. */
async function addRows({ db, blobs }: Storage, teamId: string, batch: NewContent[]): Promise<void> {
  const added = await db.blob.createManyAndReturn({
    // In one order, so that two uploads of the same files cannot deadlock.
    data: batch
      .toSorted((a, b) => compareText(a.hash, b.hash))
      .map(({ hash, size, start, end, storageKey }) => ({ teamId, hash, size, storedSize: end - start, storageKey })),
    skipDuplicates: true,
    select: { storageKey: true },
  });
  const kept = new Set(added.map(({ storageKey }) => storageKey));
  for (const { storageKey } of batch) if (!kept.has(storageKey)) await blobs.delete(storageKey);
}

/** Moves files from the spool into a team's blobs. Thousands of small ones take a few statements, not two each. */
export async function storeContents(
  storage: Storage,
  teamId: string,
  files: SpooledFile[],
  spool: Blob,
): Promise<void> {
  // Each attempt has a key of its own, so two uploads of one content never mix their parts.
  const contents = [...groupBy(files, (file) => file.hash).values()].map(([first]) => ({
    ...first,
    storageKey: randomUUID(),
  }));
  const storedBytes = sumOf(contents, ({ start, end }) => end - start);
  await requireDiskRoom(storage, storedBytes);
  for (const batch of batchesOf(contents)) {
    await putBytes(storage, batch, spool);
    await addRows(storage, teamId, batch);
  }
  await vacuumIfShort(storage);
}
