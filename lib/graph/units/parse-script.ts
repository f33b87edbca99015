import { analyze } from "eslint-scope";
import type { Identifier, Node, Program } from "estree";
import { parse } from "meriyah";

/** As a module if it is one, else as a script. Throws a SyntaxError if it is neither. */
export function parseScript(code: string): Program {
  const options = { ranges: { range: true }, next: true, webcompat: true, validateRegex: false } as const;
  try {
    return parse(code, { ...options, sourceType: "commonjs" }) as Program;
  } catch {
    return parse(code, { ...options, sourceType: "module" }) as Program;
  }
}

export interface Names {
  /** What it declares in the scope around it. */
  declared: Identifier[];
  /** Its mentions of variables of that scope, or of one further out. */
  free: Identifier[];
}

/**
 * The names of one statement. Statements are analysed one by one, because the scopes of a whole bundle would take as
 * much memory again as its tree.
 */
export function namesIn(statement: Node): Names {
  const program = { type: "Program", sourceType: "module", body: [statement] } as Program;
  const [, scope] = analyze(program, { ecmaVersion: 2022, sourceType: "module", optimistic: true }).scopes;
  const references = [...scope.through, ...scope.variables.flatMap((variable) => variable.references)];
  return {
    declared: scope.variables.flatMap((variable) => variable.identifiers.slice(0, 1)),
    free: references.filter((reference) => !reference.init).map((reference) => reference.identifier as Identifier),
  };
}
