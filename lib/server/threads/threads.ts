import path from "node:path";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { expose, transfer } from "comlink";
import { Piscina } from "piscina";
import { packageRoot } from "../../node/package-root";
import { InputError, isInputError, LimitError } from "../../util/input-error";
import type { Config, Limits } from "../config";
import { isOutage } from "../outages";
import type { BlobStore } from "../storage/blob-store";
import type { Tasks } from "./tasks";

export interface StoredFile {
  path: string;
  size: number;
  hash: string;
  storageKey: string;
  brotli: number | null;
}

export interface ThreadRequest {
  task: keyof Tasks;
  input: unknown;
  limits: Limits;
  isBackground: boolean;
  /** Serves a `BlobReader`. */
  port: MessagePort;
}

/** Errors lose their names between threads, so a fault of the input travels as a value. */
export type ThreadReply = { output: unknown } | { inputFault: string; isLimit: boolean };

export interface BlobReader {
  read(storageKey: string): Promise<Uint8Array>;
  readSmall: BlobStore["getSmall"];
}

const IDLE_MS = 30_000;

function isOutOfMemory(error: unknown): boolean {
  const { code, name, message } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  if (code === "ERR_WORKER_OUT_OF_MEMORY" || code === "ERR_MEMORY_ALLOCATION_FAILED") return true;
  // V8 gives no code when it cannot allocate an ArrayBuffer.
  return name === "RangeError" && Boolean(message?.includes("allocation failed"));
}

/** Runs the core off the event loop. Queued analyses and requests that someone waits for never hold each other up. */
export class Threads {
  private running = 0;
  private readonly pools: Record<"background" | "interactive", Piscina>;

  constructor(
    private readonly config: Config,
    private readonly blobs: BlobStore,
  ) {
    const createPool = (maxThreads: number): Piscina =>
      new Piscina({
        filename: path.join(packageRoot, "dist/server-thread.js"),
        minThreads: 0,
        maxThreads,
        idleTimeout: IDLE_MS,
        atomics: "disabled",
        resourceLimits: { maxOldGenerationSizeMb: config.limits.analysisMemoryMb },
      }).on("error", () => {});
    this.pools = { background: createPool(config.threads + 1), interactive: createPool(Math.max(2, config.threads)) };
  }

  async run<T extends keyof Tasks>(
    pool: keyof Threads["pools"],
    task: T,
    input: Parameters<Tasks[T]>[0],
  ): Promise<Awaited<ReturnType<Tasks[T]>>> {
    const { analysisSeconds, analysisMemoryMb } = this.config.limits;
    const { port1, port2 } = new MessageChannel();
    // The core makes findings of files that it cannot read, and errors lose their codes between threads. So an outage is kept here.
    let outage: unknown;
    const noteOutage = (error: unknown): never => {
      if (isOutage(error)) outage ??= error;
      throw error;
    };
    const reader: BlobReader = {
      read: (storageKey) => this.readBlob(storageKey).catch(noteOutage),
      readSmall: (keys) => this.readSmallBlobs(keys).catch(noteOutage),
    };
    expose(reader, port1 as unknown as Parameters<typeof expose>[1]);
    const signal = AbortSignal.timeout(analysisSeconds * 1000);
    this.running++;
    try {
      const request: ThreadRequest = {
        task,
        input,
        port: port2,
        limits: this.config.limits,
        isBackground: pool === "background",
      };
      const reply = (await this.pools[pool].run(request, { transferList: [port2], signal })) as ThreadReply;
      if (outage) throw outage;
      if ("inputFault" in reply) throw new (reply.isLimit ? LimitError : InputError)(reply.inputFault);
      return reply.output as Awaited<ReturnType<Tasks[T]>>;
    } catch (error) {
      if (outage) throw outage;
      if (isInputError(error)) throw error;
      if (signal.aborted)
        throw new LimitError(
          `The analysis took longer than the limit of ${analysisSeconds} s (CHUNKSCOPE_MAX_ANALYSIS_SECONDS).`,
        );
      if (isOutOfMemory(error)) {
        throw new LimitError(
          `The analysis needed more memory than the limit of ${analysisMemoryMb} MB (CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB).`,
        );
      }
      throw error;
    } finally {
      this.running--;
      port1.close();
    }
  }

  get isBusy(): boolean {
    return this.running > 0;
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.destroy()));
  }

  private async readBlob(storageKey: string): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for await (const part of this.blobs.get(storageKey)) parts.push(part);
    const bytes = new Uint8Array(Buffer.concat(parts));
    return transfer(bytes, [bytes.buffer]);
  }

  private async readSmallBlobs(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const contents = await this.blobs.getSmall(keys);
    // Copied, as a small Buffer is a view of a larger one, which would all be sent to the thread.
    return new Map([...contents].map(([key, bytes]) => [key, new Uint8Array(bytes)]));
  }
}
