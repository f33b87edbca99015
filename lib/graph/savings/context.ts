import { packageAt } from "../../report/package-path";
import type { Report } from "../../report/types";
import { isBundlerCode } from "../../toolchains/bundler-habits";
import { groupBy, unique } from "../../util/collections";
import type { AssembledGraph } from "../assemble";
import type { CodeGraph, UseEdge } from "../code-graph";
import { CostOfDeferring } from "../cost-of-deferring";
import type { Draft } from "../draft";
import { Simulator } from "../simulate";
import { SizeOfUnits } from "../size-of-units";
import type { Saving } from "./saving";

/** Frameworks write their own code into a hidden folder of the project, as `.nuxt/` is, or name it without any file. */
const GENERATED = /(^|\/)\.\w[^/]*\/|^(generated\/|virtual:|\0)/;

/** What every kind of advice asks of the graph. */
export class SavingsContext {
  readonly report: Report;
  readonly graph: CodeGraph;
  readonly draft: Draft;
  readonly statements: AssembledGraph["statements"];
  readonly simulator: Simulator;
  readonly sizes: SizeOfUnits;
  readonly costs: CostOfDeferring;
  /** The modules of each package. */
  readonly packages: Map<string | undefined, number[]>;
  private readonly incoming: Map<number, UseEdge[]>;

  constructor({ graph, draft, statements }: AssembledGraph) {
    this.report = draft.report;
    this.graph = graph;
    this.draft = draft;
    this.statements = statements;
    this.simulator = new Simulator(draft.report, graph);
    this.sizes = new SizeOfUnits(draft.report, graph);
    this.costs = new CostOfDeferring(graph);
    this.packages = groupBy(graph.modules.keys(), (module) => this.packageOf(module));
    this.incoming = groupBy(graph.edges, ({ to }) => to);
  }

  packageOf(module: number): string | undefined {
    return this.draft.packageRootOf(module) && packageAt(this.graph.modules[module])?.name;
  }

  /** Somebody in the project can edit it. */
  isOwn(module: number): boolean {
    const path = this.graph.modules[module];
    return !this.draft.packageRootOf(module) && !isBundlerCode(path) && !GENERATED.test(path);
  }

  /** The edges that lead into some modules from outside. */
  edgesInto(modules: Iterable<number>): UseEdge[] {
    const inside = new Set(modules);
    return [...inside].flatMap((module) => this.incoming.get(module) ?? []).filter(({ from }) => !inside.has(from));
  }

  /** All that ships of some modules. */
  unitsOf(modules: Iterable<number>): number[] {
    return [...modules]
      .flatMap((module) => this.draft.homesOf(module))
      .flatMap((home) => [home, ...(this.simulator.members.get(home) ?? [])]);
  }

  /** The lines of the project's own code behind some edges. For an edge inside a package, those that import the package. */
  placesOf(edges: readonly UseEdge[]): Saving["places"] {
    const fromOwn = (some: readonly UseEdge[]): UseEdge[] => some.filter(({ from }) => this.isOwn(from));
    let own = fromOwn(edges);
    if (!own.length) {
      const names = unique(edges.flatMap(({ from }) => this.packageOf(from) ?? []));
      own = fromOwn(this.edgesInto(names.flatMap((name) => this.packages.get(name) ?? [])));
    }
    const places = own.map(({ from, at }) => ({ module: this.graph.modules[from], ...at }));
    const lined = new Set(places.filter(({ line }) => line).map(({ module }) => module));
    const telling = places.filter(({ module, line }) => line || !lined.has(module));
    return [...new Map(telling.map((place) => [`${place.module}:${place.line}`, place])).values()];
  }
}
