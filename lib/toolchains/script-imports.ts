import type { BuildFile } from "../formats/build-file";
import type { ScriptImport } from "../formats/es-imports";
import { decodeText } from "../sourcemap/encoding";

const known = new WeakMap<BuildFile, ScriptImport[]>();
let lexer: typeof import("../formats/es-imports") | undefined;

/** A script's ES imports. It is lexed once, though a toolchain and the search for entries may both ask. */
export async function importsOfScript(script: BuildFile): Promise<ScriptImport[]> {
  lexer ??= await import("../formats/es-imports");
  const imports = known.get(script) ?? (await lexer.esImportsOf(decodeText(await script.read()))) ?? [];
  known.set(script, imports);
  return imports;
}
