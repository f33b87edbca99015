import type { BuildFile } from "../formats/build-file";
import type { ScriptImport } from "../formats/es-imports";
import type { Entry } from "../report/types";
import { decodeText } from "../sourcemap/encoding";
import { reachable } from "../util/collections";
import { PathIndex } from "../util/path-index";
import type { MeasuredFile } from "./measure";

export type Draft = Omit<Entry, "bytes" | "gzip">;

export type Script = BuildFile & Pick<MeasuredFile, "imports">;

/** Completes pages through ES module imports. Without pages, an entry is a script that imports and is not imported. */
export async function followImports(
  pages: Draft[],
  scripts: readonly Script[],
  index: PathIndex,
  mapped: ReadonlyMap<string, string | undefined>,
): Promise<Draft[]> {
  if (scripts.length < 2) return pages;
  const { esImportsOf } = await import("../formats/es-imports");
  const imports = new Map<string, ScriptImport[]>();
  for (const script of scripts) {
    const found = script.imports ?? (await esImportsOf(decodeText(await script.read()))) ?? [];
    const inBuild = found.flatMap(({ specifier, isDynamic }) => {
      const path = specifier.startsWith(".")
        ? index.resolveExactly(specifier, script.path)
        : specifier.startsWith("/")
          ? index.resolve(specifier, script.path)
          : mapped.get(specifier);
      return path ? [{ specifier: path, isDynamic }] : [];
    });
    imports.set(script.path, inBuild);
  }

  const follow = (starts: string[], withDynamic: boolean): string[] => [
    ...reachable(starts, (path) =>
      (imports.get(path) ?? []).filter((edge) => withDynamic || !edge.isDynamic).map((edge) => edge.specifier),
    ),
  ];
  // Rollup's lazy chunks import the entry back for shared code, so such imports do not count against it.
  const lazyTargets = [...imports.values()]
    .flat()
    .filter((edge) => edge.isDynamic)
    .map((edge) => edge.specifier);
  const rootsAmong = (paths: string[]): string[] => {
    const imported = new Set(paths.flatMap((path) => (imports.get(path) ?? []).map((edge) => edge.specifier)));
    return paths.filter((path) => imports.get(path)?.length && !imported.has(path));
  };
  const onlyForLazy = new Set(
    follow(lazyTargets, false).filter(
      (path) => lazyTargets.includes(path) || !imports.get(path)?.some((edge) => edge.isDynamic),
    ),
  );
  const inferred = rootsAmong([...imports.keys()].filter((path) => !onlyForLazy.has(path)));
  const starts: Draft[] = pages.length
    ? pages
    : inferred.map((name) => ({ name, kind: "entry", declaredIn: null, initialFiles: [name], asyncFiles: [] }));
  return starts.map((draft) => ({
    ...draft,
    initialFiles: follow(draft.initialFiles, false),
    asyncFiles: follow([...draft.initialFiles, ...draft.asyncFiles], true),
  }));
}
