import { workspaceFinder } from "../analysis/workspaces";
import { BUNDLER_RUNTIME } from "../report/owners";
import { packageAt } from "../report/package-path";
import type { Report } from "../report/types";
import { isRuntime } from "../toolchains/bundler-habits";
import { unique } from "../util/collections";
import type { CodeGraph, UseEdge } from "./code-graph";
import { resolveTarget, type Target } from "./resolve-target";
import { packageNamedBy } from "./resolver";
import type { Cut } from "./simulate";

/** What a question is about. */
export interface Subject {
  /** The package's or workspace's name, or the module's path. */
  name: string;
  kind: Target["kind"];
  modules: Set<number>;
  /** Imports that lead through it, or name it, to other modules. A barrel has no code to take out but these. */
  edges: UseEdge[];
}

/** Finds the part of a graph that people mean by a name. */
export class Subjects {
  /** The package, workspace or runtime of each module. */
  private readonly owners: (string | undefined)[];
  private readonly packages: (string | undefined)[];

  constructor(
    private readonly report: Report,
    private readonly graph: Pick<CodeGraph, "modules" | "edges">,
  ) {
    const workspaceAt = workspaceFinder(report.workspaces ?? []);
    const packages = graph.modules.map((path) => packageAt(path)?.name);
    const ownerOutsidePackages = (path: string): string | undefined =>
      isRuntime(path) ? BUNDLER_RUNTIME : workspaceAt(path)?.name;
    this.owners = graph.modules.map((path, module) => packages[module] ?? ownerOutsidePackages(path));
    // A package that only re-exports others, as `d3` does, is known only by the imports that name it.
    const named = graph.edges
      .filter(({ to }) => packages[to])
      .flatMap(({ at }) => (at && packageNamedBy(at.specifier)) ?? []);
    this.packages = unique([...packages, ...named]);
  }

  find(query: string): Subject {
    const { modules: paths, edges } = this.graph;
    const { target: name, kind } = resolveTarget(query, this.report, { paths, packages: this.packages });
    const names = kind === "module" ? paths : this.owners;
    const modules = new Set([...paths.keys()].filter((module) => names[module] === name));
    const isBehind = ({ through = [], hasDetour, at }: UseEdge): boolean =>
      (!hasDetour && through.some((module) => modules.has(module))) ||
      (kind === "package" && at !== undefined && packageNamedBy(at.specifier) === name);
    return {
      name,
      kind,
      modules,
      edges: edges.filter((edge) => !modules.has(edge.from) && !modules.has(edge.to) && isBehind(edge)),
    };
  }
}

export const cutOf = (subjects: readonly Subject[]): Cut => ({
  modules: new Set(subjects.flatMap(({ modules }) => [...modules])),
  edges: subjects.flatMap(({ edges }) => edges),
});
