import type { Report } from "../report/types";
import { ChainFinder, type WayIn } from "./chains";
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
    return importersAmong(chains.waysInto(subjects.find(query)), graph.modules);
  }
}

/** One that imports in several ways is dynamic only if all of them are. */
export function importersAmong(ways: readonly WayIn[], paths: readonly string[]): Importer[] {
  const importers = new Map<number, boolean>();
  for (const { importer, isDynamic } of ways)
    if (importer !== undefined) importers.set(importer, isDynamic && (importers.get(importer) ?? true));
  return [...importers].map(([importer, isDynamic]) => ({ path: paths[importer], isDynamic }));
}
