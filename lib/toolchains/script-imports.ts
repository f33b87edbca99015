import type { BuildFile } from "../formats/build-file";
import type { ScriptImport } from "../formats/es-imports";
import { endOfImports, type ImportSite, importSitesIn } from "../formats/import-reach";
import { decodeUtf8, toUtf8 } from "../sourcemap/encoding";

const lexedWhole = new WeakMap<BuildFile, ScriptImport[]>();
let lexer: typeof import("../formats/es-imports") | undefined;

/**
 * A script's ES imports. Those that are not wanted may be missing, as it is lexed only as far as a wanted one could
 * stand. All of it is lexed at most once, though a toolchain and the search for entries may both ask. With its
 * `sites`, a script that has no wanted import is not even read.
 */
export async function importsOfScript(
  script: BuildFile,
  isWanted: (specifier: string) => boolean,
  sites?: readonly ImportSite[],
): Promise<ScriptImport[]> {
  const known = lexedWhole.get(script);
  if (known) return known;
  if (sites && !endOfImports(sites, isWanted)) return [];
  const bytes = toUtf8(await script.read());
  const end = endOfImports(sites ?? importSitesIn(bytes), isWanted);
  if (!end) return [];
  lexer ??= await import("../formats/es-imports");
  // A cut inside a function or a string leaves something that the lexer refuses.
  const beforeEnd = end < bytes.length && (await lexer.esImportsOf(decodeUtf8(bytes.subarray(0, end))));
  if (beforeEnd) return beforeEnd;
  const imports = (await lexer.esImportsOf(decodeUtf8(bytes))) ?? [];
  lexedWhole.set(script, imports);
  return imports;
}
