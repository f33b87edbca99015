// What bundlers and minifiers all write alike, known by its shape since its names are gone.
import type { CallExpression, Node } from "estree";
import {
  functionCalledBy,
  type FunctionNode,
  isFunction,
  keyOf,
  lengthOf,
  memberTaken,
  nameOf,
  resultOf,
  walk,
} from "../../formats/estree";

/** `{ a: () => a, b: () => b }`, or webpack's `["a", () => a]` */
function isListOfGetters(node: Node | undefined): boolean {
  if (node?.type === "ArrayExpression")
    return node.elements.length > 1 && typeof (node.elements[0] as { value?: unknown })?.value === "string";
  return node?.type === "ObjectExpression" && node.properties.length > 0 && node.properties.every(isGetter);
}

function isGetter(property: Node): boolean {
  if (property.type !== "Property" || !isFunction(property.value)) return false;
  return !property.value.params.length && Boolean(resultOf(property.value));
}

/** Rolldown's `__exportAll({ a: () => a })`, and Rollup's `Object.freeze(Object.defineProperty({ __proto__: null, a }, …))` */
export function makesNamespace(value: Node | null | undefined): boolean {
  if (value?.type !== "CallExpression") return false;
  const [first] = value.arguments;
  if (first?.type !== "ObjectExpression") return keyOf(value.callee) === "freeze" && makesNamespace(first);
  const isFrozen = ["freeze", "defineProperty"].includes(keyOf(value.callee) ?? "");
  return (
    (isFrozen && keyOf(first.properties[0]) === "__proto__") || (value.arguments.length === 1 && isListOfGetters(first))
  );
}

/** esbuild and webpack declare `ns = {}`, and fill it with `__export(ns, { a: () => a })`. */
export const fillsNamespace = (node: Node): boolean =>
  node.type === "CallExpression" && node.arguments.length === 2 && isListOfGetters(node.arguments[1]);

/** `f(() => {})`, or unminified `f({ "src/a.js"() {} })` */
export function takesOneFunction({ arguments: [first, ...others] }: CallExpression): boolean {
  const [only, ...more] = first?.type === "ObjectExpression" ? first.properties : [];
  return !others.length && (isFunction(first) || (only?.type === "Property" && only.method && !more.length));
}

/** The `a` of `a.b = 1`, `a.b()` and `c = a.b`. */
export function objectHandled(node: Node | null | undefined): string | undefined {
  switch (node?.type) {
    case "VariableDeclarator":
      return objectHandled(node.init);
    case "AssignmentExpression":
      return objectHandled(node.left);
    case "CallExpression":
      return objectHandled(node.callee);
    case "MemberExpression":
      return nameOf(node.object) ?? objectHandled(node.object);
    default:
      return undefined;
  }
}

export const isEmptyObject = (node: Node | null | undefined): boolean =>
  node?.type === "ObjectExpression" && !node.properties.length;

/** `a`, `a.b`, or a getter that returns one of them. */
export function onlyForwards(value: Node): boolean {
  const result = resultOf(value) ?? value;
  return (result.type === "MemberExpression" ? result.object : result).type === "Identifier";
}

/** `__toESM(require_a())`: one such variable serves all modules that import `a`, whichever of them it is mapped to. */
export function importsCommonJs(value: Node | null | undefined): boolean {
  if (value?.type !== "CallExpression" || !nameOf(value.callee) || value.arguments.length > 2) return false;
  const [required, mode] = value.arguments;
  const isRequire = required?.type === "CallExpression" && nameOf(required.callee) && !required.arguments.length;
  return Boolean(isRequire) && (!mode || mode.type === "Literal");
}

/** The `a` of `import("./chunk.js").then((chunk) => chunk.a)`, by which one module is picked from a shared chunk. */
export function exportPicked(request: Node, ancestors: readonly Node[]): string | undefined {
  const call = ancestors.at(-2);
  if (memberTaken(request, ancestors.at(-1)) !== "then" || call?.type !== "CallExpression") return undefined;
  const [callback] = call.arguments;
  const result = resultOf(callback);
  if (!isFunction(callback) || result?.type !== "MemberExpression") return undefined;
  return nameOf(result.object) === nameOf(callback.params[0]) ? keyOf(result) : undefined;
}

/** The string in `new Worker("/a.js")` or `new URL("a.js", import.meta.url)`. */
export function isScriptUrl(string: Node, ancestors: readonly Node[]): boolean {
  const parent = ancestors.at(-1);
  const isArgument = parent?.type === "NewExpression" && parent.arguments[0] === string;
  return isArgument && ["URL", "Worker", "SharedWorker"].includes(nameOf(parent.callee) ?? "");
}

/** The outermost function in a node that is longer than `length`, as a UMD factory or a SystemJS `execute` is. */
export function functionLongerThan(root: Node, length: number): FunctionNode | undefined {
  let found: FunctionNode | undefined;
  walk(root, (node) => {
    if (found || lengthOf(node) <= length) return false;
    if (isFunction(node)) found = node;
  });
  return found;
}

/**
 * Whether a mention is sure to matter as soon as its unit is used. It is not in a callback or a branch, nor a value that
 * is only stored, as in a table of routes. A declaration's own function, the first around it, is what is being used.
 */
export function isNeededAtOnce(mention: Node, ancestors: readonly Node[], isDeclaration: boolean): boolean {
  let ownFunctions = Number(isDeclaration);
  return ancestors.every((node, depth) => {
    const child = ancestors[depth + 1] ?? mention;
    if (isFunction(node)) return functionCalledBy(ancestors[depth - 1]) === node || ownFunctions-- > 0;
    switch (node.type) {
      case "IfStatement":
      case "ConditionalExpression":
        return child === node.test;
      case "LogicalExpression":
        return child === node.left;
      case "Property":
        // Compiled JSX stores an element's children in a property, and renders them with it.
        return keyOf(node) === "children";
      case "SwitchCase":
      case "CatchClause":
        return false;
      default:
        return true;
    }
  });
}

const STARTS_WITH_CHILD = new Set<Node["type"]>([
  "AssignmentExpression",
  "BinaryExpression",
  "CallExpression",
  "ChainExpression",
  "ConditionalExpression",
  "ExpressionStatement",
  "LogicalExpression",
  "MemberExpression",
  "SequenceExpression",
  "TaggedTemplateExpression",
]);

/** In `function () {}(a)` the first token is the callee's, and says nothing of who makes the call. */
export const hasOwnFirstToken = (node: Node): boolean => !STARTS_WITH_CHILD.has(node.type);
