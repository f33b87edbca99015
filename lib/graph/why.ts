import { packageAt } from "../report/package-path";
import { totalOf } from "../report/sizes";
import type { Report, Sizes } from "../report/types";
import type { ModuleNotes } from "../toolchains/toolchain";
import { unique } from "../util/collections";
import { graphOfModules } from "./assemble";
import { ChainFinder } from "./chains";
import type { CodeGraph, ImportLine } from "./code-graph";
import { type Declaration, declarationsOf } from "./declarations";
import type { ImportGraph } from "./import-graph";
import { type Importer, importersAmong } from "./importers";
import type { Target } from "./resolve-target";
import { Simulator } from "./simulate";
import { SizeOfUnits } from "./size-of-units";
import { cutOf, type Subject, Subjects } from "./subject";
import { NONE } from "./units/unit";

export interface Why extends ModuleNotes, Target {
  origin: ImportGraph["origin"];
  /** Module paths from an entry, shortest first: one chain for each way in. */
  chains: string[][];
  /** For each module of each chain, where it imports the next. Null where the sources do not tell. */
  lines: (ImportLine | null)[][];
  /** The last step of every way in. */
  importers: Importer[];
  size: Sizes;
  /** What would leave the build with it: itself, and all that only it leads to. */
  retained: Sizes & { modules: number; packages: string[] };
  /** All that ships of a module, or what others use of a package. Empty if the build's modules ship whole. */
  declarations: Declaration[];
  /** What makes the answer less sure. */
  caveats: string[];
}

const MOST_CHAINS = 10;

interface Tools {
  graph: CodeGraph;
  subjects: Subjects;
  chains: ChainFinder;
  simulator: Simulator;
  sizes: SizeOfUnits;
}

/** Answers why things are in a build. Make one and ask it many times. */
export class ImportExplainer {
  private made: Tools | null = null;

  /** With a plain import graph, it counts whole modules. */
  constructor(
    private readonly report: Report,
    private readonly imports: ImportGraph | CodeGraph,
  ) {}

  why(query: string): Why {
    const { graph, subjects, chains, simulator } = this.tools;
    const subject = subjects.find(query);
    const ways = chains.waysInto(subject);
    const shown = ways.slice(0, MOST_CHAINS).map((way) => way.chain());
    const declarations = declarationsOf(graph, simulator.conduits, subject);
    return {
      target: subject.name,
      kind: subject.kind,
      origin: graph.origin,
      chains: shown.map((chain) => chain.map(({ module }) => graph.modules[module])),
      lines: shown.map((chain) => chain.map(({ edge }) => edge?.at ?? null)),
      importers: importersAmong(ways, graph.modules),
      size: this.sizeOf(subject),
      retained: this.retainedBy(subject),
      declarations: declarations.some(({ kind }) => kind !== "effects") ? declarations : [],
      caveats: graph.gaps.map(({ message }) => message),
      ...(subject.kind === "module" && graph.notes[graph.modules.indexOf(subject.name)]),
    };
  }

  /** Only that part of the answer, which is far quicker. */
  importersOf(query: string): Why["importers"] {
    const { graph, subjects, chains } = this.tools;
    return importersAmong(chains.waysInto(subjects.find(query)), graph.modules);
  }

  /** Many who make an explainer never ask it. */
  private get tools(): Tools {
    if (this.made) return this.made;
    const { report, imports } = this;
    const graph = "units" in imports ? imports : graphOfModules(report, imports);
    return (this.made = {
      graph,
      subjects: new Subjects(report, graph),
      chains: new ChainFinder(graph),
      simulator: new Simulator(report, graph),
      sizes: new SizeOfUnits(report, graph),
    });
  }

  private sizeOf(subject: Subject): Sizes {
    const paths = new Set([...subject.modules].map((module) => this.tools.graph.modules[module]));
    return totalOf(this.report.files.flatMap(({ modules }) => modules.filter(({ path }) => paths.has(path))));
  }

  private retainedBy(subject: Subject): Why["retained"] {
    const { graph, simulator, sizes } = this.tools;
    const { gone } = simulator.run({ remove: cutOf([subject]) });
    const modules = unique(gone.map((index) => graph.units[index].module)).filter((module) => module !== NONE);
    const others = modules.filter((module) => !subject.modules.has(module));
    return {
      ...sizes.of(gone),
      modules: modules.length,
      packages: unique(others.flatMap((module) => packageAt(graph.modules[module])?.name ?? [])),
    };
  }
}
