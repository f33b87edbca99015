import type { ScriptCoverage } from "../formats/coverage";
import { type Layout, sourceOf } from "../formats/layout";
import type { Build } from "../toolchains/build";
import { getOrCreate, groupBy } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { isRecordedOn } from "./coverage-fit";
import type { GeneratedFile } from "./generated-file";
import { COVERAGE } from "./manifest-kind";

const FOREIGN_SCRIPT = /^node:|^[\w-]+-extension:|\/node_modules\//;

/** The scripts of all the coverage files among a build's manifests; null if it has none that can be read. */
export async function readCoverageIn(build: Build): Promise<ScriptCoverage[] | null> {
  const runs: ScriptCoverage[][] = [];
  for (const path of build.manifestsOf(COVERAGE.kind)) {
    const scripts = await build.readJson(path, (await import("../formats/coverage")).readCoverage);
    if (scripts) runs.push(scripts);
  }
  return runs.length ? runs.flat() : null;
}

/** Coverage from any number of runs, matched to a build's files. */
export class Coverage {
  private readonly byPath: Map<string | undefined, ScriptCoverage[]>;
  private readonly sorted = new Map<string, { runs: ScriptCoverage[]; refused: ScriptCoverage[] }>();

  constructor(scripts: readonly ScriptCoverage[], paths: Iterable<string>) {
    const index = new PathIndex(paths);
    this.byPath = groupBy(scripts, ({ url }) => index.resolve(url));
  }

  /** For each byte of the text, 1 if any run used it. Null if no run loaded this file, as it is in this build. */
  usedBytesOf(file: GeneratedFile): Uint8Array | null {
    const { text } = file;
    const { length } = text.bytes;
    const { runs } = this.runsOf(file);
    if (!runs.length || text.language === "binary") return null;
    const used = new Uint8Array(length);
    for (const { ranges } of runs) {
      const inRun = new Uint8Array(length);
      for (const { start, end, ran } of ranges)
        inRun.fill(Number(ran), text.offsetOfUnit(start), text.offsetOfUnit(end));
      for (let at = 0; at < length; at++) used[at] |= inRun[at];
    }
    return used;
  }

  /** Whether a run loaded another version of the file. Others' scripts of the same name do not count. */
  hasStaleRunOf(file: GeneratedFile): boolean {
    const { runs, refused } = this.runsOf(file);
    const isOurs = ({ url }: ScriptCoverage): boolean =>
      runs.length ? runs.some((run) => run.url === url) : !FOREIGN_SCRIPT.test(url);
    return refused.some(isOurs);
  }

  private runsOf(file: GeneratedFile): { runs: ScriptCoverage[]; refused: ScriptCoverage[] } {
    return getOrCreate(this.sorted, file.path, () => {
      const byFit = groupBy(this.byPath.get(file.path) ?? [], (run) => isRecordedOn(run, file));
      return { runs: byFit.get(true) ?? [], refused: byFit.get(false) ?? [] };
    });
  }
}

/** By source index, the bytes that never ran. */
export function unusedBySource(layout: Layout, used: Uint8Array): Map<number, number> {
  const unused = new Map<number, number>();
  layout.forEach((start, end, owner) => {
    let count = unused.get(sourceOf(owner)) ?? 0;
    for (let at = start; at < end; at++) count += 1 - used[at];
    unused.set(sourceOf(owner), count);
  });
  return unused;
}
