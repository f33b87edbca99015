import { getOrCreate, sumOf } from "../../util/collections";
import { LARGEST_BATCH_BYTES } from "../storage/blob-store";
import type { BlobReader, StoredFile } from "./threads";

const LARGEST_SMALL_FILE = 32 * 1024;
const MOST_IN_PAGE = 500;
/** A task that reads fewer small files than this, as a lookup does, fetches none that it did not ask for. */
const READS_BEFORE_PAGES = 40;

/**
 * Fetches small files a page at a time, once a task proves to want many. One at a time, the round trips to the store
 * take longer than the analysis.
 */
export class ReadAhead {
  private readonly pageOf = new Map<string, StoredFile[]>();
  private readonly fetched = new Map<StoredFile[], Promise<Map<string, Uint8Array>>>();
  private smallReads = 0;

  /** Pages stay in memory, so no more are fetched once they fill `roomBytes`. */
  constructor(
    private readonly reader: BlobReader,
    private roomBytes: number,
  ) {}

  expect(files: readonly StoredFile[]): void {
    let page: StoredFile[] = [];
    let pageBytes = 0;
    for (const file of files) {
      if (file.size > LARGEST_SMALL_FILE || this.pageOf.has(file.storageKey)) continue;
      if (page.length === MOST_IN_PAGE || pageBytes + file.size > LARGEST_BATCH_BYTES) [page, pageBytes] = [[], 0];
      page.push(file);
      pageBytes += file.size;
      this.pageOf.set(file.storageKey, page);
    }
  }

  /** As it is stored, gzipped. */
  async read(storageKey: string): Promise<Uint8Array> {
    const page = this.pageOf.get(storageKey);
    const isWorthPage =
      page && ++this.smallReads > READS_BEFORE_PAGES && (this.roomBytes > 0 || this.fetched.has(page));
    const contents = isWorthPage ? await getOrCreate(this.fetched, page, () => this.fetch(page)) : undefined;
    return contents?.get(storageKey) ?? this.reader.read(storageKey);
  }

  private fetch(page: StoredFile[]): Promise<Map<string, Uint8Array>> {
    this.roomBytes -= sumOf(page, ({ size }) => size);
    return this.reader.readSmall(page.map(({ storageKey }) => storageKey));
  }
}
