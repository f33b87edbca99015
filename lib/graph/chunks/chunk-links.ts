import type { Report, ReportFile } from "../../report/types";
import { getOrCreate, groupBy } from "../../util/collections";
import { type CodeGraph, Conduits, type ImportLine } from "../code-graph";

/** An `import()` in the sources. */
export interface LazyImport {
  importer: string;
  imported: string;
  at?: ImportLine;
}

export interface ChunkLink {
  from: ReportFile;
  to: ReportFile;
  /**
   * - `import`: a static import, which the browser learns of only once `from` has arrived
   * - `needs`: `from` uses a module in `to`, and the bundler's loader asks for the two at once
   * - `lazy`: `from` asks for `to` when an `import()` runs
   */
  kind: "import" | "needs" | "lazy";
  /** What makes a lazy link, as far as that is known. */
  imports: LazyImport[];
}

export const isChunk = ({ kind }: ReportFile): boolean => kind === "js" || kind === "css" || kind === "wasm";

/** Of two links between the same chunks, the one that loads sooner counts. */
const SOONEST_FIRST: readonly ChunkLink["kind"][] = ["import", "needs", "lazy"];

/** The references between declarations, summed up by file. */
export function linksBetweenChunks({ files }: Report, graph: CodeGraph): ChunkLink[] {
  const { units } = graph;
  const links = new Map<number, ChunkLink>();
  const keyOf = (from: number, to: number): number => from * files.length + to;
  const add = (from: number, to: number, kind: ChunkLink["kind"]): void => {
    if (from === to || !isChunk(files[from]) || !isChunk(files[to])) return;
    const create = (): ChunkLink => ({ from: files[from], to: files[to], kind, imports: [] });
    const link = getOrCreate(links, keyOf(from, to), create);
    if (SOONEST_FIRST.indexOf(kind) < SOONEST_FIRST.indexOf(link.kind)) link.kind = kind;
  };

  const homes = units.filter(({ role }) => role === "module");
  const copies = groupBy(homes, ({ module }) => module);
  const conduits = new Conduits(units);
  for (const { file, uses, loads = [] } of units) {
    for (const index of uses) {
      const target = units[index];
      if (target.file === file) continue;
      if (target.role === "file") add(file, target.file, files[target.file].kind === "js" ? "import" : "needs");
      // A namespace can stand for thousands of units, so it is followed once for each pair of files.
      if ((links.get(keyOf(file, target.file))?.kind ?? "lazy") !== "lazy") continue;
      for (const end of conduits.behind(index).uses) {
        // Of a module that was copied into several chunks, the code does not say which copy is meant.
        const isThere = units[end].file === target.file && copies.get(units[end].module)?.length === 1;
        if (isThere) add(file, target.file, "needs");
      }
    }
    for (const index of loads) add(file, units[index].file, "lazy");
  }

  const filesOf = (module: number): number[] => copies.get(module)?.map(({ file }) => file) ?? [];
  for (const { from, to, at } of graph.edges.filter(({ isDynamic }) => isDynamic)) {
    const between = filesOf(from).flatMap((source) => filesOf(to).map((target) => links.get(keyOf(source, target))));
    for (const link of between)
      if (link?.kind === "lazy") link.imports.push({ importer: graph.modules[from], imported: graph.modules[to], at });
  }
  // What loads at start is there before a lazy chunk runs, so it is no link of that chunk's.
  return [...links.values()].filter(({ from, to }) => from.load === "initial" || to.load !== "initial");
}
