import type { BuildFile } from "../../formats/build-file";
import type { ScriptImport } from "../../formats/es-imports";
import { type ChunkNode, chunkNodes } from "../../toolchains/chunk-nodes";
import { getOrCreate, reachable } from "../../util/collections";
import type { PathIndex } from "../../util/path-index";
import { rationedWalk } from "./rationed-walk";

const PATH_SPECIFIER = /^[./]/;

/** The ES imports between a build's scripts. */
export class ScriptGraph {
  private readonly staticImports = new Map<string, string[]>();
  private readonly dynamicImports = new Map<string, string[]>();
  private readonly importers = new Map<string, string[]>();
  private readonly staticImporters = new Map<string, string[]>();
  /** The specifiers that name no file, such as packages that were not bundled. */
  readonly bareSpecifiers = new Set<string>();

  /** `mapped` has the files that import maps give to specifiers. */
  static async of(
    scripts: readonly BuildFile[],
    importsOf: (script: BuildFile, resolves: (specifier: string) => boolean) => Promise<ScriptImport[]>,
    index: PathIndex,
    mapped: ReadonlyMap<string, string | undefined>,
  ): Promise<ScriptGraph> {
    const graph = new ScriptGraph();
    const resolve = (specifier: string, from: string): string | undefined => {
      if (specifier.startsWith(".")) return index.resolveExactly(specifier, from);
      if (specifier.startsWith("/")) return index.resolve(specifier, from);
      return mapped.get(specifier);
    };
    for (const script of scripts) {
      const resolves = (specifier: string): boolean => resolve(specifier, script.path) !== undefined;
      for (const { specifier, isDynamic } of await importsOf(script, resolves)) {
        if (!PATH_SPECIFIER.test(specifier) && !mapped.has(specifier)) graph.bareSpecifiers.add(specifier);
        const path = resolve(specifier, script.path);
        if (!path) continue;
        getOrCreate(isDynamic ? graph.dynamicImports : graph.staticImports, script.path, (): string[] => []).push(path);
        getOrCreate(graph.importers, path, (): string[] => []).push(script.path);
        if (!isDynamic) getOrCreate(graph.staticImporters, path, (): string[] => []).push(script.path);
      }
    }
    return graph;
  }

  /** The files and all that they need before they can run. */
  withStaticImports(paths: readonly string[]): string[] {
    return [...reachable(paths, (path) => this.staticImports.get(path) ?? [])];
  }

  /** For each file, the node that leads to all that it can come to load, but for dynamic imports of `elsewhere`. */
  nodes(elsewhere: ReadonlySet<string>): (path: string) => ChunkNode {
    return chunkNodes(
      (path: string) => [path],
      (path) => [
        ...(this.staticImports.get(path) ?? []),
        ...(this.dynamicImports.get(path) ?? []).filter((imported) => !elsewhere.has(imported)),
      ],
    );
  }

  /** The files and all that they can come to load. */
  withAllImports(paths: readonly string[]): Set<string> {
    return reachable(paths, (path) => this.importsOf(path));
  }

  /** For each file that `start` can come to load, the file that imports it on the shortest way there. */
  waysFrom(start: string): Map<string, string | null> {
    const cameFrom = new Map<string, string | null>([[start, null]]);
    for (const path of cameFrom.keys())
      for (const imported of this.importsOf(path)) if (!cameFrom.has(imported)) cameFrom.set(imported, path);
    return cameFrom;
  }

  /** The scripts that import others, and that nothing leads to but the chunks which they load themselves. */
  roots(paths: readonly string[]): string[] {
    const lazyTargets = new Set([...this.dynamicImports.values()].flat());
    return this.unreachedCycles(paths).flatMap((cycle) => {
      const candidates = cycle.filter((path) => !lazyTargets.has(path) && this.importsOf(path).length);
      // Rollup's lazy chunks import the entry back for shared code, and so do the chunks that only they import.
      const splitters = candidates.filter((path) => this.dynamicImports.has(path));
      const dependent = this.importingAnother(splitters);
      const root = splitters.find((path) => !dependent.has(path)) ?? candidates[0];
      return root === undefined ? [] : [root];
    });
  }

  /** The scripts that need one of `paths` before they can run, other than themselves. */
  private importingAnother(paths: readonly string[]): Set<string> {
    // Of two walks that reach a script, at most one is its own.
    const walk = rationedWalk((path: string) => this.staticImporters.get(path) ?? [], 2);
    return new Set(paths.flatMap((start) => [...walk([start])].filter((path) => path !== start)));
  }

  private importsOf(path: string): string[] {
    return [...(this.staticImports.get(path) ?? []), ...(this.dynamicImports.get(path) ?? [])];
  }

  /** The groups of scripts that all lead to each other, and that no other script leads to. Most are a single script. */
  private unreachedCycles(paths: readonly string[]): string[][] {
    const startsAmong = (candidates: readonly string[]): string[] => {
      const walk = rationedWalk((path: string) => this.importsOf(path), 1);
      return candidates.filter((candidate) => walk([candidate]).size > 0);
    };
    // No start is reached from an earlier one, so going through them backwards drops those that any other reaches.
    const starts = startsAmong(startsAmong(paths).reverse()).reverse();
    return starts.map((start) => [...reachable([start], (path) => this.importers.get(path) ?? [])]);
  }
}
