import { workspaceFinder } from "../analysis/workspaces";
import { BUNDLER_RUNTIME, ownerOf } from "../report/owners";
import { packageAt } from "../report/package-path";
import { totalOf } from "../report/sizes";
import type { Report, Sizes } from "../report/types";
import { isRuntime } from "../toolchains/locate-source";
import type { ModuleNotes } from "../toolchains/toolchain";
import { reachable, unique } from "../util/collections";
import type { ImportGraph } from "./import-graph";
import { resolveTarget, type Target } from "./resolve-target";
import { sizeLeaving } from "./shared-bytes";

export interface Why extends ModuleNotes, Target {
  origin: ImportGraph["origin"];
  /** Module paths from an entry, shortest first: one chain for each way in. */
  chains: string[][];
  importers: { path: string; isDynamic: boolean }[];
  size: Sizes;
  /** What would leave the build with it: itself, and all that only it leads to. */
  retained: Sizes & { modules: number; packages: string[] };
}

const MOST_CHAINS = 10;

/** Answers why things are in a build. Make one and ask it many times. */
export class ImportExplainer {
  private readonly imports: number[][];
  private readonly packages: (string | undefined)[];
  /** The package, workspace or runtime of each module. */
  private readonly owners: (string | undefined)[];

  constructor(
    private readonly report: Report,
    private readonly graph: ImportGraph,
  ) {
    this.imports = graph.modules.map(() => []);
    for (const { from, to } of graph.edges) this.imports[from].push(to);
    this.packages = graph.modules.map((path) => packageAt(path)?.name);
    const workspaceAt = workspaceFinder(report.workspaces ?? []);
    this.owners = graph.modules.map(
      (path, index) => this.packages[index] ?? (isRuntime(path) ? BUNDLER_RUNTIME : workspaceAt(path)?.name),
    );
  }

  why(query: string): Why {
    const { report, graph } = this;
    const { target, kind } = resolveTarget(query, report, { paths: graph.modules, packages: this.packages });
    const isGroup = kind !== "module";
    // A bundler that follows a package's own maps names sources that its graph lacks. The package stands in for them.
    const inGraph = new Set(graph.modules);
    const standIn = isGroup ? target : inGraph.has(target) ? undefined : packageAt(target)?.name;
    const isTarget = graph.modules.map((path, index) => (standIn ? this.owners[index] === standIn : path === target));
    const waysIn = graph.edges.filter(({ from, to }) => isTarget[to] && !isTarget[from]);

    // Modules that no entry leads to, such as polyfills that a bundler injects, start chains of their own.
    const imported = new Set(graph.edges.map(({ to }) => to));
    const strays = [...graph.modules.keys()].filter((index) => !imported.has(index) && !graph.entries.includes(index));
    const cameFrom = this.searchAround([graph.entries, strays], isTarget);
    const chainTo = (index: number): number[] => {
      const chain = [];
      for (let at: number | null | undefined = index; typeof at === "number"; at = cameFrom.get(at)) chain.push(at);
      return chain.reverse();
    };
    const onePerImporter = [...new Map(waysIn.toReversed().map((edge) => [edge.from, edge])).values()].reverse();
    const rank = (chain: number[]): number =>
      chain.length + (graph.entries.includes(chain[0]) ? 0 : graph.modules.length);
    const chains = [
      ...graph.entries.filter((entry) => isTarget[entry]).map((entry) => [entry]),
      ...onePerImporter.filter(({ from }) => cameFrom.has(from)).map(({ from, to }) => [...chainTo(from), to]),
    ].sort((a, b) => rank(a) - rank(b));

    const behind = reachable(
      [...graph.modules.keys()].filter((index) => isTarget[index]),
      (index) => this.imports[index],
    );
    const leaving = new Set([...behind].filter((index) => !cameFrom.has(index)).map((index) => graph.modules[index]));
    const modules = report.files.flatMap((file) => file.modules);
    const isOwn = (module: (typeof modules)[number]): boolean =>
      (isGroup ? ownerOf(module).name : module.path) === target;
    const stayingPackages = new Set([...cameFrom.keys()].map((index) => this.packages[index]));
    const leavingPackages = new Set(
      [...leaving]
        .map((path) => packageAt(path)?.name)
        .filter((name) => !stayingPackages.has(name) && name !== standIn),
    );
    const leaves = ({ path, package: name }: (typeof modules)[number]): boolean =>
      leaving.has(path) || (name !== null && !inGraph.has(path) && leavingPackages.has(name));
    const retained = modules.filter((module) => isOwn(module) || (leaves(module) && (isGroup || !standIn)));
    const nearest = chains.map((chain) => chain.at(-2));
    return {
      target,
      kind,
      origin: graph.origin,
      chains: chains.slice(0, MOST_CHAINS).map((chain) => chain.map((index) => graph.modules[index])),
      importers: onePerImporter
        .sort((a, b) => (nearest.indexOf(a.from) >>> 0) - (nearest.indexOf(b.from) >>> 0))
        .map(({ from, isDynamic }) => ({ path: graph.modules[from], isDynamic: Boolean(isDynamic) })),
      size: totalOf(modules.filter(isOwn)),
      retained: {
        ...sizeLeaving(retained, graph.shared),
        modules: unique(retained.map(({ path }) => path)).length,
        packages: unique(retained.flatMap((module) => (isOwn(module) ? [] : (module.package ?? [])))),
      },
      ...(kind === "module" && graph.notes[graph.modules.indexOf(target)]),
    };
  }

  /** Breadth first from each group of starts in turn, never entering the target. Gives each module's predecessor. */
  private searchAround(groups: number[][], isTarget: boolean[]): Map<number, number | null> {
    const cameFrom = new Map<number, number | null>();
    for (const starts of groups) {
      const queue = starts.filter((start) => !isTarget[start] && !cameFrom.has(start));
      for (const start of queue) cameFrom.set(start, null);
      for (const from of queue) {
        for (const to of this.imports[from]) {
          if (isTarget[to] || cameFrom.has(to)) continue;
          cameFrom.set(to, from);
          queue.push(to);
        }
      }
    }
    return cameFrom;
  }
}
