import { analyze } from "../analysis/analyze";
import { BuildReader } from "../analysis/build-reader";
import { type Host, webHost } from "../analysis/host";
import type { Progress } from "../analysis/measure-shipped";
import { packArchive } from "../formats/pack";
import type { ImportGraph } from "../graph/import-graph";
import type { CodeAnalysis } from "../graph/savings/saving";
import type { Inspector } from "../inspect/inspector";
import type { Report } from "../report/types";
import type { CpuTime } from "../symbolicate/cpu/cpu-time";
import type { Symbolication } from "../symbolicate/symbolicate";
import { withSmallFilesLoaded } from "./blob-file";
import { type BuildOrigin, filesOf } from "./build-origin";
import { practiceBuild } from "./practice-build";
import { browserHost, startThreadedHost } from "./threaded-host";
import { throttleProgress } from "./throttle-progress";

const PRACTICE_ROUNDS = 4;

/** Runs in a web worker, and does for one build all that needs its files. */
export class BuildSession {
  private build: { origin: BuildOrigin; report: Report } | null = null;
  private reader: Promise<BuildReader> | null = null;
  private inspector: Inspector | null = null;

  private host: Host | null = null;
  private hasFiles = false;

  /** Starts the other workers that an analysis needs. */
  startThreads(cores: number): void {
    this.host ??= startThreadedHost(cores);
  }

  /** For the time before there are files. */
  async practise(): Promise<void> {
    const files = practiceBuild();
    for (let round = 0; round < PRACTICE_ROUNDS && !this.hasFiles; round++)
      await analyze(files, this.host ?? browserHost);
  }

  async analyze(
    origin: BuildOrigin,
    target: string | undefined,
    onProgress: (progress: Progress) => void,
  ): Promise<Report> {
    this.hasFiles = true;
    // A key counts only if the user added it. One inside the build could vouch for itself.
    const key = origin.extra?.findLast(({ path }) => /\.(pem|pub)$/.test(path));
    const files = await filesOf({ ...origin, extra: origin.extra?.filter(({ path }) => !/\.(pem|pub)$/.test(path)) });
    return analyze(origin.kind === "given" ? await withSmallFilesLoaded(files) : files, this.host ?? browserHost, {
      target,
      onProgress: throttleProgress(onProgress),
      publicKey: await key?.blob.text(),
    });
  }

  attach(origin: BuildOrigin, report: Report): void {
    this.build = { origin, report };
  }

  async sourceText(file: string, sourceIndex: number): Promise<string | null> {
    return (await this.attached()).sourceText(file, sourceIndex);
  }

  async inspect<Question extends keyof Inspector>(
    question: Question,
    ...args: Parameters<Inspector[Question]>
  ): Promise<Awaited<ReturnType<Inspector[Question]>>> {
    const [reader, { Inspector }] = await Promise.all([this.attached(), import("../inspect/inspector")]);
    this.inspector ??= new Inspector(reader, webHost);
    return Reflect.apply(this.inspector[question], this.inspector, args);
  }

  async importGraph(): Promise<ImportGraph> {
    return (await import("../graph/build-graph")).buildImportGraph(await this.attached());
  }

  async analyzeCode(onProgress: (progress: Progress) => void): Promise<CodeAnalysis> {
    const [reader, { analyzeCode }] = await Promise.all([this.attached(), import("../graph/savings/analyze-code")]);
    return analyzeCode(reader, browserHost, { onProgress: throttleProgress(onProgress) });
  }

  async symbolicate(stack: string): Promise<Symbolication> {
    return (await import("../symbolicate/symbolicate")).symbolicate(await this.attached(), stack);
  }

  async cpuTime(profiles: string[]): Promise<CpuTime> {
    const [reader, { cpuTimeOf }] = await Promise.all([this.attached(), import("../symbolicate/cpu/cpu-time")]);
    return cpuTimeOf(
      reader,
      profiles.flatMap((path) => reader.fileAt(path) ?? []),
    );
  }

  /** The build as the archive that an upload sends. */
  async pack(): Promise<Blob> {
    return new Response(packArchive((await this.attached()).allFiles)).blob();
  }

  /** A failure is not kept, so that asking again tries again. */
  private async attached(): Promise<BuildReader> {
    if (!this.build) throw new Error("No build is attached to this worker.");
    const { origin, report } = this.build;
    try {
      return await (this.reader ??= filesOf(origin).then((files) => new BuildReader(report, files, browserHost)));
    } catch (error) {
      this.reader = null;
      throw error;
    }
  }
}
