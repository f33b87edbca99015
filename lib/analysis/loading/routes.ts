import { filesFrom } from "../../toolchains/chunk-nodes";
import { groupBy, sumOf } from "../../util/collections";
import type { Draft } from "./draft";
import type { ScriptGraph } from "./script-graph";

/** Adds all that each entry imports, but for dynamic imports of `elsewhere`. */
export function withImports(drafts: Draft[], graph: ScriptGraph, elsewhere: ReadonlySet<string> = new Set()): Draft[] {
  const nodeOf = graph.nodes(elsewhere);
  return drafts.map((draft) => ({
    ...draft,
    initialFiles: graph.withStaticImports(draft.initialFiles),
    lazyFrom: [[...draft.initialFiles, ...draft.lazyFrom.flatMap(filesFrom)].map(nodeOf)],
  }));
}

/** A router can load every route, but the other routes' files are not this one's. */
export function completeRoutes(routes: Draft[], graph: ScriptGraph): Draft[] {
  return withImports(routes, graph, new Set(routes.flatMap((route) => route.initialFiles)));
}

/** A server's route needs the script that starts the server too, and all that is loaded on the way from there to it. */
export function withWayFromStart(routes: Draft[], roots: string[], graph: ScriptGraph): Draft[] {
  const ways = waysToMostRoutes(routes, roots, graph);
  return routes.map((route) => {
    const files = new Set(route.initialFiles);
    for (const path of files) {
      const importer = ways?.get(path);
      if (importer) files.add(importer);
    }
    return { ...route, initialFiles: [...files] };
  });
}

/** The server starts from the first of the roots that lead to the most routes. */
function waysToMostRoutes(
  routes: Draft[],
  roots: string[],
  graph: ScriptGraph,
): Map<string, string | null> | undefined {
  const byScript = groupBy(routes, (route) => route.initialFiles[0]);
  const countIn = (paths: Iterable<string>): number => sumOf(paths, (path) => byScript.get(path)?.length ?? 0);
  const withinReach = countIn(graph.withAllImports(roots));
  let best: { ways: Map<string, string | null>; count: number } | undefined;
  for (const root of roots) {
    const ways = graph.waysFrom(root);
    const count = countIn(ways.keys());
    if (!best || count > best.count) best = { ways, count };
    if (count === withinReach) break;
  }
  return best?.ways;
}
