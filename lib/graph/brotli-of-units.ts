import type { Report, Sizes } from "../report/types";
import { getOrCreate, sumOf } from "../util/collections";
import type { CodeGraph } from "./code-graph";

const ratioOf = ({ gzip, brotli = 0 }: Sizes): number => (gzip ? brotli / gzip : 0);

/**
 * The graph has no Brotli sizes, as it may be made before they are measured. So a module's Brotli share is dealt to its
 * units as its gzip share is. That is exact for a whole module.
 */
export class BrotliOfUnits {
  private readonly ratios = new Map<number, Map<string, number>>();

  constructor(
    private readonly report: Report,
    private readonly graph: CodeGraph,
  ) {}

  /** `freed` is what really leaves with them, where they share some of their bytes with code that stays. */
  sizeOf(indexes: readonly number[], freed?: Sizes): number {
    const { units, modules } = this.graph;
    const size = sumOf(indexes, (index) => {
      const { file, module, gzip } = units[index];
      return gzip * (this.ratiosIn(file).get(modules[module]) ?? ratioOf(this.report.files[file]));
    });
    const gzip = sumOf(indexes, (index) => units[index].gzip);
    return Math.round(freed && gzip ? (size * freed.gzip) / gzip : size);
  }

  /** For code that is not in the build yet, such as a chunk loader. */
  estimate({ gzip }: Sizes): number {
    return Math.round(gzip * ratioOf(this.report.totals));
  }

  private ratiosIn(file: number): Map<string, number> {
    const { modules } = this.report.files[file];
    return getOrCreate(this.ratios, file, () => new Map(modules.map((module) => [module.path, ratioOf(module)])));
  }
}
