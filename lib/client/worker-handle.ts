import { proxy, type Remote, wrap } from "comlink";
import type { Progress } from "../analysis/measure-shipped";
import type { Report } from "../report/types";
import type { BuildOrigin } from "./build-origin";
import type { BuildSession } from "./build-session";

export type Session = Remote<BuildSession>;

/** A worker that starts on first use, and whose pending calls fail, not hang, if it is stopped or dies. */
export class WorkerHandle {
  private running: { worker: Worker; session: Session; ended: PromiseWithResolvers<never> } | null = null;

  constructor(private readonly prepare: (session: Session) => Promise<void> = async () => {}) {}

  async run<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const { session, ended } = (this.running ??= this.start());
    return Promise.race([work(session), ended.promise]);
  }

  stop(reason: Error = new DOMException("Cancelled", "AbortError")): void {
    this.running?.worker.terminate();
    this.running?.ended.reject(reason);
    this.running = null;
  }

  private start(): NonNullable<WorkerHandle["running"]> {
    const worker = new Worker(new URL("../../workers/build-worker.ts", import.meta.url), { type: "module" });
    const ended = Promise.withResolvers<never>();
    ended.promise.catch(() => {});
    worker.addEventListener("error", () =>
      this.stop(new Error("The decoder stopped. It may have run out of memory; `chunkscope analyze` has more.")),
    );
    const session = wrap<BuildSession>(worker);
    this.prepare(session).catch((error: Error) => this.stop(error));
    return { worker, session, ended };
  }
}

const analysisHandle = (): WorkerHandle =>
  new WorkerHandle((session) => session.startThreads(navigator.hardwareConcurrency));

let spare: WorkerHandle | null = null;

/** Starts the next analysis's worker, while the user is still choosing files. */
export function warmUpAnalysis(): void {
  // Whatever went wrong shows when the worker is used.
  if (!spare) (spare = analysisHandle()).run((session) => session.practise()).catch(() => {});
}

/** Analyses in a worker of its own, so that cancelling is immediate and its memory is returned afterwards. */
export async function analyzeInWorker(
  origin: BuildOrigin,
  onProgress: (progress: Progress) => void,
  signal: AbortSignal,
  target?: string,
): Promise<Report> {
  signal.throwIfAborted();
  const handle = spare ?? analysisHandle();
  spare = null;
  signal.addEventListener("abort", () => handle.stop());
  try {
    return await handle.run((session) => session.analyze(origin, target, proxy(onProgress)));
  } finally {
    handle.stop();
  }
}
