import type { BuildReader } from "../analysis/build-reader";
import { packageAt } from "../report/package-path";
import { sourceText } from "../sourcemap/read";
import { isBundlerCode } from "../toolchains/locate-source";
import { getOrCreate, groupBy } from "../util/collections";
import { GraphBuilder, type ImportGraph } from "./import-graph";
import { type Resolved, Resolver } from "./resolver";
import { exportsOfSource, importsOfSource, type SourceImport } from "./source-imports";

export interface ResolvedImport extends SourceImport {
  target: Resolved | null;
}

/** What the maps' copies of the sources say. */
export interface Sources {
  /** By module path. A module whose text the maps leave out has none. */
  imports: Map<string, ResolvedImport[]>;
  exports: Map<string, string[]>;
  /** The modules in scripts that may load at start. */
  initial: Set<string>;
  resolver: Resolver;
}

export async function readSources(reader: BuildReader): Promise<Sources> {
  const found = new Map<string, SourceImport[]>();
  const exports = new Map<string, string[]>();
  const initial = new Set<string>();
  // The pieces of a RAM bundle have one map.
  const byMap = groupBy(
    reader.report.files.filter(({ map }) => map?.status === "used"),
    ({ map, path }) => map?.path ?? path,
  );
  for (const [file] of byMap.values()) {
    for (const source of (await reader.open(file.path)).map?.sources ?? []) {
      const path = source.name && reader.namer.pathOf(source.name);
      if (!path || isBundlerCode(path)) continue;
      if (file.load !== "async" && file.kind !== "css") initial.add(path);
      if (found.get(path)?.length) continue;
      const text = sourceText(source) ?? "";
      found.set(path, await importsOfSource(path, text));
      if (text) exports.set(path, exportsOfSource(text));
    }
  }
  // Maps leave out JSON and text, which the report knows from the code.
  const measured = reader.report.files.flatMap(({ modules }) => modules.map(({ path }) => path));
  for (const path of measured) if (!found.has(path) && !isBundlerCode(path)) found.set(path, []);

  const resolver = new Resolver([...found.keys()], reader.report.workspaces);
  const imports = new Map<string, ResolvedImport[]>();
  for (const [path, list] of found)
    imports.set(
      path,
      list.map((each) => ({ ...each, target: resolver.resolve(path, each.specifier) })),
    );
  return { imports, exports, initial, resolver };
}

export const inferGraph = async (reader: BuildReader): Promise<ImportGraph | null> =>
  graphFromSources(await readSources(reader));

/** A guess: an import of a folder whose index left no code is taken to lead to all that it could. */
export function graphFromSources({ imports, initial, resolver }: Sources): ImportGraph | null {
  const all = [...imports].flatMap(([from, list]) => list.map((each) => ({ ...each, from })));
  const importers = groupBy(all, ({ target }) => (target && "module" in target ? target.module : null));
  const doors = new Map<string, string[]>();
  /** The modules of a folder that nothing else in it imports. */
  const doorsOf = (folder: string): string[] =>
    getOrCreate(doors, folder, () =>
      resolver
        .modulesIn(folder)
        .filter((path) => !importers.get(path)?.some(({ from }) => from.startsWith(`${folder}/`))),
    );
  const modulesMeant = ({ from, target, form }: (typeof all)[number]): string[] => {
    if (!target) return [];
    if ("module" in target) return [target.module];
    const isInside = from.startsWith(`${target.folder}/`);
    return isInside && form !== "glob" ? [] : doorsOf(target.folder);
  };

  const graph = new GraphBuilder();
  const imported = new Set<string>();
  for (const each of all) {
    for (const to of modulesMeant(each)) {
      graph.addImport(each.from, to, each.isDynamic);
      if (to !== each.from) imported.add(to);
    }
  }
  const own = [...imports.keys()].filter((path) => !packageAt(path));
  const unimported = own.filter((path) => !imported.has(path));
  const candidates = [unimported.filter((path) => initial.has(path)), unimported, own.slice(-1)];
  for (const entry of candidates.find((some) => some.length) ?? []) graph.addEntry(entry);
  return graph.finish("inferred");
}
