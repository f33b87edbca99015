import { totalOf } from "../report/sizes";
import type { Report, ReportModule, Sizes } from "../report/types";
import { groupBy, unique } from "../util/collections";
import type { CodeGraph } from "./code-graph";
import { SharedParts } from "./shared-bytes";

/** What a build loses with some of its units, in whole bytes. */
export class SizeOfUnits {
  private readonly shared: SharedParts | undefined;
  /** By file and path, where bytes are shared. */
  private readonly modules: Map<string, ReportModule[]>[] = [];

  constructor(
    report: Report,
    private readonly graph: CodeGraph,
  ) {
    if (!graph.shared) return;
    this.shared = new SharedParts(graph.shared);
    this.modules = report.files.map(({ modules }) => groupBy(modules, ({ path }) => path));
  }

  of(leaving: readonly number[]): Sizes {
    const { units, modules } = this.graph;
    const leavers = leaving.map((index) => units[index]);
    const { bytes, gzip } = totalOf(leavers);
    const inReport = unique(leavers.flatMap(({ file, module }) => this.modules[file]?.get(modules[module]) ?? []));
    const staying = this.shared?.stayingOf(inReport) ?? totalOf([]);
    return { bytes: Math.round(bytes) - staying.bytes, gzip: Math.round(gzip) - staying.gzip };
  }
}
