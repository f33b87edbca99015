import { maxBy } from "../../util/collections";
import type { Draft } from "./draft";
import type { ScriptGraph } from "./script-graph";

/** Adds all that each route imports. A router can load every route, but the other routes' files are not this one's. */
export function completeRoutes(routes: Draft[], graph: ScriptGraph): Draft[] {
  const routeFiles = new Set(routes.flatMap((route) => route.initialFiles));
  return routes.map((route) => ({
    ...route,
    initialFiles: graph.withStaticImports(route.initialFiles),
    asyncFiles: graph.withAllImports([...route.initialFiles, ...route.asyncFiles], routeFiles),
  }));
}

/** A server's route needs the script that starts the server too, and all that is loaded on the way from there to it. */
export function withWayFromStart(routes: Draft[], roots: string[], graph: ScriptGraph): Draft[] {
  const countReached = (ways: Map<string, unknown>): number =>
    routes.filter((route) => ways.has(route.initialFiles[0])).length;
  const ways = maxBy(
    roots.map((root) => graph.waysFrom(root)),
    countReached,
  );
  return routes.map((route) => {
    const files = new Set(route.initialFiles);
    for (const path of files) {
      const importer = ways?.get(path);
      if (importer) files.add(importer);
    }
    return { ...route, initialFiles: [...files] };
  });
}
