import { analyze } from "../analysis/analyze";
import { BuildReader } from "../analysis/build-reader";
import { webHost } from "../analysis/host";
import type { Progress } from "../analysis/measure-shipped";
import type { Report } from "../analysis/report";
import { packArchive } from "../formats/pack";
import { type BuildOrigin, filesOf } from "./build-origin";

/** Runs in a web worker, and does for one build all that needs its files. */
export class BuildSession {
  private reader: Promise<BuildReader> | null = null;

  async analyze(origin: BuildOrigin, onProgress: (progress: Progress) => void): Promise<Report> {
    return analyze(await filesOf(origin), webHost, { onProgress });
  }

  attach(origin: BuildOrigin, report: Report): void {
    this.reader = filesOf(origin).then((files) => new BuildReader(report, files));
  }

  async sourceText(file: string, sourceIndex: number): Promise<string | null> {
    return (await this.attached()).sourceText(file, sourceIndex);
  }

  /** The build as the archive that an upload sends. */
  async pack(): Promise<Blob> {
    return new Response(packArchive((await this.attached()).allFiles)).blob();
  }

  private attached(): Promise<BuildReader> {
    return this.reader ?? Promise.reject(new Error("No build is attached to this worker."));
  }
}
