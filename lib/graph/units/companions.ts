// Statements that look like effects, but are only there for a variable, and live as long as it does.
import type { Node } from "estree";
import { nameOf } from "../../formats/estree";
import type { CutUnit } from "./references";
import type { Scope } from "./scope";
import { objectHandled } from "./shapes";
import { NONE, type UnitList } from "./unit";

/** The `a` of `fill(a, …)`, if it was declared as `{}`. */
export function blankFilledBy(node: Node, scope: Scope): string | undefined {
  const name = node.type === "CallExpression" ? nameOf(node.arguments[0]) : undefined;
  return scope.find(name)?.isBlank ? name : undefined;
}

/** `a = 1` and `__export(a, {})` are there for whoever uses `a`. */
export function addToItsVariable(units: UnitList, scope: Scope, { unit, node }: CutUnit): void {
  const { role, module } = units.all[unit];
  const assigned = node.type === "AssignmentExpression" && node.operator === "=" ? nameOf(node.left) : undefined;
  const filled = role === "namespace" || module === NONE ? blankFilledBy(node, scope) : undefined;
  const declarations = scope.find(assigned ?? filled)?.units ?? [];
  for (const declaration of declarations) units.link(declaration, unit);
  if (declarations.length && role === "effect") units.all[unit].role = "declaration";

  // Where a map has holes, `a.b = 1` has no module to live with, and goes with `a`.
  const handled = module === NONE ? scope.find(objectHandled(node)) : undefined;
  if (handled && !handled.linkerOf && !handled.exportsOf) units.all[unit].anchor ??= handled.units[0];
}

/**
 * An unmapped `require_a()` runs a wrapped module for an importer that is not known, so it lives as that module does.
 * Tells whether the unit is such a call.
 */
export function addToItsWrapper(units: UnitList, scope: Scope, { unit, node }: CutUnit): boolean {
  if (node.type !== "CallExpression" || node.arguments.length || units.all[unit].module !== NONE) return false;
  const wrapper = scope.find(nameOf(node.callee))?.units.find((each) => units.all[each].role === "wrapper");
  if (wrapper !== undefined) units.link(wrapper, unit);
  return wrapper !== undefined;
}
