import { init, parse } from "es-module-lexer";

export interface ScriptImport {
  specifier: string;
  isDynamic: boolean;
}

let lexing: Promise<typeof parse> | undefined;

/** The lexer is WebAssembly. Where that cannot start, its package has it as JavaScript too. */
async function startLexer(): Promise<typeof parse> {
  try {
    await init();
    return parse;
  } catch {
    return (await import("es-module-lexer/js")).parse;
  }
}

/** The `import` and `export … from` specifiers of a script, or null if it is not JavaScript that the lexer can read. */
export async function esImportsOf(code: string): Promise<ScriptImport[] | null> {
  const lex = await (lexing ??= startLexer());
  try {
    return lex(code)[0].flatMap((found) => {
      const isErased = found.type === "dynamic" ? found.glob : found.typeOnly;
      return found.specifier && !isErased ? [{ specifier: found.specifier, isDynamic: found.type === "dynamic" }] : [];
    });
  } catch {
    return null;
  }
}
