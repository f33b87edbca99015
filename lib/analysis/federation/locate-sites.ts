import type { FederationApp, Site } from "../../report/federation-app";
import { originalOf } from "../../sourcemap/lookup";
import { groupBy } from "../../util/collections";
import type { BuildReader } from "../build-reader";

/** Adds the source and line to each of an app's sites, where a map tells them. */
export async function locateSites(app: FederationApp, reader: BuildReader): Promise<void> {
  const imports = app.remotes.flatMap((remote) => remote.imports ?? []);
  const places = [...imports, ...imports.flatMap(({ names }) => names), ...(app.consumes ?? [])];
  const sites = places.flatMap(({ site }): Site[] => (site ? [site] : []));
  for (const [path, inFile] of groupBy(sites, ({ file }) => file)) {
    if (!reader.entryAt(path)?.map) continue;
    const { map, entry } = await reader.open(path);
    const bySource = new Map(entry.modules.map((module) => [module.sourceIndex, module]));
    for (const site of inFile) {
      const original = map && originalOf(map, { line: site.line - 1, column: site.column });
      const module = original && bySource.get(original.source);
      if (original && module && !module.isRuntime) site.original = { source: module.path, line: original.line + 1 };
    }
  }
}
