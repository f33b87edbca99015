import { unique } from "../../util/collections";
import type { Script } from "../federation/script";
import { type FunctionNode, isCall, keyOf, type Node } from "../federation/syntax";
import type { Value } from "../federation/value";

/**
 * The exports of an ES module, from the calls of `require.d(exports, …)` in its factory. Undefined if the factory does
 * anything else with `module` or `exports`, as CommonJS and some `export *` do.
 */
export function exportsOf(factory: FunctionNode, script: Script): string[] | undefined {
  const [module, exports] = factory.params;
  const uses = script.readsOf(exports);
  // `require.a(module, …)` wraps a module that awaits.
  if (!uses.length || script.readsOf(module).some((use) => helperGiven(use) !== "a")) return undefined;

  const isEsModule = uses.some((use) => helperGiven(use) === "r");
  const names: string[] = [];
  for (const use of uses) {
    if (helperGiven(use) === "r") continue;
    // Without `const`, a default export is assigned.
    if (isEsModule && keyOf(use.parent) === "default") {
      names.push("default");
      continue;
    }
    if (helperGiven(use) !== "d" || !isCall(use.parent)) return undefined;
    for (const definitions of use.parent.arguments.slice(1).map((argument) => script.valueOf(argument))) {
      const isWrittenOut = definitions.node?.parent === use.parent;
      if (!isWrittenOut || !(definitions.isObject || definitions.isArray)) return undefined;
      names.push(...namesIn(definitions));
    }
  }
  return unique(names).sort();
}

/** The helper that this is the first argument of. */
function helperGiven(use: Node): string | undefined {
  return isCall(use.parent) && use.parent.arguments[0] === use ? keyOf(use.parent.callee) : undefined;
}

/** In a list, a name is followed by a getter, or by 0 and a value. */
function namesIn(definitions: Value): string[] {
  const names = definitions.entries.map(([name]) => name);
  const { items } = definitions;
  for (let at = 0; at < items.length; at += items[at + 1]?.number === 0 ? 3 : 2) names.push(items[at].text ?? "");
  return names;
}
