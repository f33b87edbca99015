import type { BuildReader } from "../analysis/build-reader";
import { sourceText } from "../sourcemap/read";
import { isBundlerCode } from "../toolchains/bundler-habits";
import { groupBy } from "../util/collections";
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
  for (const [path, list] of found) {
    const resolved = list.map((each) => ({ ...each, target: resolver.resolve(path, each.specifier) }));
    imports.set(path, resolved);
  }
  return { imports, exports, initial, resolver };
}
