import type { BuildFile } from "../formats/build-file";
import type { ScriptImport } from "../formats/es-imports";
import { type ImportSite, importSitesIn, wantedAmong } from "../formats/import-reach";
import { decodeUtf8, toUtf8 } from "../sourcemap/encoding";

const lexedWhole = new WeakMap<BuildFile, ScriptImport[]>();
let lexer: typeof import("../formats/es-imports") | undefined;

/**
 * A script's ES imports. Those that are not wanted may be missing, as it is lexed only as far as a wanted one could
 * stand. All of it is lexed at most once, though a toolchain and the search for entries may both ask. With its
 * `sites`, a script whose wanted imports are all proven is not even read.
 */
export async function importsOfScript(
  script: BuildFile,
  isWanted: (specifier: string) => boolean,
  sites?: readonly ImportSite[],
): Promise<ScriptImport[]> {
  const known = lexedWhole.get(script);
  if (known) return known;
  const wanted = sites && wantedAmong(sites, isWanted);
  if (wanted?.every(({ proven }) => proven)) return provenAmong(wanted);
  const bytes = toUtf8(await script.read());
  const all = wanted ?? wantedAmong(importSitesIn(bytes), isWanted);
  if (!all.length) return [];
  lexer ??= await import("../formats/es-imports");
  const end = all.reduce((last, site) => (site.proven ? last : Math.max(last, site.end)), 0);
  // A cut inside a function or a string leaves something that the lexer refuses.
  const beforeEnd = end < bytes.length && (await lexer.esImportsOf(decodeUtf8(bytes.subarray(0, end))));
  if (beforeEnd) return [...beforeEnd, ...provenAmong(all.filter((site) => site.end > end))];
  const imports = (await lexer.esImportsOf(decodeUtf8(bytes))) ?? [];
  lexedWhole.set(script, imports);
  return imports;
}

const provenAmong = (sites: readonly ImportSite[]): ScriptImport[] => sites.flatMap(({ proven }) => proven ?? []);
