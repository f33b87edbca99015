import type { Report } from "../report/types";
import { type Chain, ChainFinder } from "./chains";
import type { ImportGraph } from "./import-graph";
import { Subjects } from "./subject";

export interface Importer {
  path: string;
  isDynamic: boolean;
}

/** Names who imports something, nearest to an entry first. That needs no units, so a comparison's page stays light. */
export class Importers {
  private tools: { subjects: Subjects; chains: ChainFinder } | null = null;

  constructor(
    private readonly report: Report,
    private readonly graph: ImportGraph,
  ) {}

  importersOf(query: string): Importer[] {
    const { report, graph } = this;
    const { subjects, chains } = (this.tools ??= {
      subjects: new Subjects(report, graph),
      chains: new ChainFinder(graph),
    });
    return lastStepsOf(chains.chainsTo(subjects.find(query)), graph.modules);
  }
}

export function lastStepsOf(chains: readonly Chain[], paths: readonly string[]): Importer[] {
  const importers = new Map<string, boolean>();
  for (const { modules, edges } of chains.filter((chain) => chain.modules.length > 1)) {
    const path = paths[modules[modules.length - 2]];
    const isDynamic = Boolean(edges.findLast(Boolean)?.isDynamic);
    importers.set(path, isDynamic && (importers.get(path) ?? true));
  }
  return [...importers].map(([path, isDynamic]) => ({ path, isDynamic }));
}
