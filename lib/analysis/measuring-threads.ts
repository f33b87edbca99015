// A build of many chunks is measured on every core. The analysis's own thread reads and pairs each file, hands it to
// a thread that has room, and measures it itself when none has.
import type { BuildFile } from "../formats/build-file";
import { mapLimits } from "../sourcemap/limits";
import { sumOf } from "../util/collections";
import type { GeneratedFile } from "./generated-file";
import type { MeasuredFile } from "./measure";
import type { Pairing } from "./pairing";
import type { BuildOutline, ThreadMeasurer } from "./thread-measurer";

export interface MeasuringThread {
  measurer: Pick<ThreadMeasurer, "prepare" | "measure">;
  /** Resolves if the thread dies, or never starts. */
  lost: Promise<void>;
  stop(): void;
}

export interface ThreadSource {
  /** How many to start for so many bytes of code and maps. */
  countFor(bytes: number): number;
  start(): MeasuringThread;
}

/** One core runs the analysis's own thread, and one compresses for it. */
const BUSY_CORES = 2;
/** Starting a thread takes as long as measuring about half of this. */
const BYTES_PER_THREAD = 20e6;
/** Beyond this many, one thread cannot read files fast enough for them. */
const MOST_THREADS = 8;
/** Enough that a thread stays busy while the one that feeds it measures a file. */
const JOBS_PER_THREAD = 3;

export const threadsWorthStarting = (bytes: number, cores: number): number =>
  Math.min(cores - BUSY_CORES, Math.floor(bytes / BYTES_PER_THREAD), MOST_THREADS);

interface Running extends MeasuringThread {
  jobs: number;
  isLost: boolean;
}

export class MeasuringThreads {
  private readonly running: Running[] = [];
  private readonly mapsHandedOver = new Set<BuildFile>();

  constructor(source: ThreadSource | undefined, { shipped, maps }: { shipped: BuildFile[]; maps: BuildFile[] }) {
    // The largest map is left out, as no second thread can help with it.
    const sizes = maps.map(({ size }) => size).sort((a, b) => b - a);
    const bytes = sumOf(shipped, ({ size }) => size) + sumOf(sizes.slice(1), (size) => size);
    const count = Math.min(source?.countFor(bytes) ?? 0, shipped.length - 1);
    const outline = { shipped: shipped.map(({ path }) => path), maps: maps.map(({ path }) => path), mapLimits };
    try {
      while (source && this.running.length < count) this.add(source.start(), outline);
    } catch {
      // Threads may be forbidden, as by Node's permission model.
    }
  }

  get haveRoom(): boolean {
    return this.leastBusy() !== undefined;
  }

  /** The files of a RAM bundle share one map, which is best read once. */
  accepts({ mapFile }: Pairing): boolean {
    return this.haveRoom && !(mapFile && this.mapsHandedOver.has(mapFile));
  }

  /** Null if the file must be measured by the caller, who then meets any fault in it at first hand. */
  async measure({ path, bytes }: GeneratedFile, { mapFile, pairedBy }: Pairing): Promise<MeasuredFile | null> {
    const thread = this.leastBusy();
    if (!thread) return null;
    if (mapFile) this.mapsHandedOver.add(mapFile);
    thread.jobs++;
    try {
      const map = mapFile && {
        path: mapFile.path,
        size: mapFile.size,
        content: mapFile.location ?? alone(await mapFile.read()),
      };
      const answer = thread.measurer.measure({ path, bytes: alone(bytes), map, pairedBy });
      return (await Promise.race([answer, thread.lost])) ?? null;
    } catch {
      return null;
    } finally {
      thread.jobs--;
    }
  }

  stop(): void {
    for (const thread of this.running) thread.stop();
  }

  private add(started: MeasuringThread, outline: BuildOutline): void {
    const thread: Running = { ...started, jobs: 0, isLost: false };
    const giveUp = (): void => void (thread.isLost = true);
    void thread.lost.then(giveUp);
    thread.measurer.prepare(outline).catch(giveUp);
    this.running.push(thread);
  }

  private leastBusy(): Running | undefined {
    const open = this.running.filter(({ jobs, isLost }) => jobs < JOBS_PER_THREAD && !isLost);
    return open.sort((a, b) => a.jobs - b.jobs)[0];
  }
}

/** Sending a view would copy all of the buffer under it, which may be a whole archive. */
const alone = (bytes: Uint8Array): Uint8Array =>
  bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
