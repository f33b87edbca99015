import { init, parse } from "es-module-lexer";

export interface ScriptImport {
  specifier: string;
  isDynamic: boolean;
}

/** The `import` and `export … from` specifiers of a script, or null if it is not JavaScript that the lexer can read. */
export async function esImportsOf(code: string): Promise<ScriptImport[] | null> {
  await init();
  try {
    return parse(code)[0].flatMap((found) => {
      const isErased = found.type === "dynamic" ? found.glob : found.typeOnly;
      return found.specifier && !isErased ? [{ specifier: found.specifier, isDynamic: found.type === "dynamic" }] : [];
    });
  } catch {
    return null;
  }
}
