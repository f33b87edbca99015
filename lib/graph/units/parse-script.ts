import { analyze } from "eslint-scope";
import type { Identifier, Node, Program } from "estree";
import { parse } from "meriyah";
import { type FunctionNode, startOf } from "../../formats/estree";

interface FunctionScope {
  block: FunctionNode;
  __isValidResolution(reference: { identifier: Node }, variable: { defs: { name: Node }[] }): boolean;
}

/**
 * eslint-scope reads nodes' `range` for one rule: a parameter's default does not see the variables of the body. An array
 * on each of a bundle's millions of nodes costs a third of the time and memory, so the rule is given by `start` instead.
 */
function dropNeedForRanges(): void {
  const sample = parse("(function () {})", { ranges: true }) as Program;
  const prototype = Object.getPrototypeOf(analyze(sample).scopes[1]) as FunctionScope;
  prototype.__isValidResolution = function (this: FunctionScope, { identifier }, { defs }) {
    const body = startOf(this.block.body);
    return startOf(identifier) >= body || defs.some(({ name }) => startOf(name) < body);
  };
}
dropNeedForRanges();

/** As a module if it is one, else as a script. Throws a SyntaxError if it is neither. */
export function parseScript(code: string): Program {
  const options = { ranges: { start: true, end: true }, next: true, webcompat: true, validateRegex: false } as const;
  // A module's exports come last, so trying a script first would parse most modules twice.
  try {
    return parse(code, { ...options, sourceType: "module" }) as Program;
  } catch {
    return parse(code, { ...options, sourceType: "commonjs" }) as Program;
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
