import type { ImportedName } from "../../report/federation-app";
import type { Script } from "./script";
import {
  ancestorsOf,
  type Call,
  calledName,
  functionAround,
  type FunctionNode,
  isCall,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
} from "./syntax";

/** An expression whose value is a module's exports, or a promise of them. */
export interface ModuleValue {
  node: Node;
  isPromise: boolean;
}

/** Whether a `then` callback is the plugin's own, and hands the module on. */
export type IsInterop = (callback: FunctionNode) => boolean;

interface Read {
  name: string;
  node: Node;
}

const NOT_AN_EXPORT = /^(__|then$)/;

/**
 * The exports that code takes from a module, as far as the module can be followed within one script. A name that the
 * code tests for first is left out, since the code can do without it.
 */
export function namesTaken(script: Script, starts: ModuleValue[], isInterop?: IsInterop): ImportedName[] {
  const reads = new Follower(script, isInterop ?? (() => false))
    .readsFrom(starts)
    .filter(({ name }) => !NOT_AN_EXPORT.test(name));
  const isProbed = reads.some(({ node }) => isTested(node));
  const names = new Map<string, ImportedName>();
  for (const { name, node } of reads) {
    const fallback = fallbackOf(node, reads);
    const isOptional = !fallback && (isTested(node) || (isProbed && isConditional(node)));
    // An interop gives the whole module as its default if there is none, which serves anything but `lazy`.
    const isMadeUp = isInterop !== undefined && name === "default" && !isCall(node);
    if (isOptional || isMadeUp || names.has(name)) continue;
    names.set(name, { name, ...(fallback && { alternatives: [fallback] }), site: script.siteOf(node) });
  }
  return [...names.values()];
}

class Follower {
  private readonly reads: Read[] = [];
  private readonly pending = new Map<Node, boolean>();

  constructor(
    private readonly script: Script,
    private readonly isInterop: IsInterop,
  ) {}

  readsFrom(starts: ModuleValue[]): Read[] {
    for (const { node, isPromise } of starts) this.pending.set(node, isPromise);
    for (const [node, isPromise] of this.pending) this.step(node, isPromise);
    return this.reads;
  }

  private step(node: Node, isPromise: boolean): void {
    const { parent } = node;
    switch (parent?.type) {
      case "AwaitExpression":
      case "YieldExpression":
        return void this.pending.set(parent, false);
      case "SequenceExpression":
        return void (parent.expressions.at(-1) === node && this.pending.set(parent, isPromise));
      case "VariableDeclarator":
        return this.bind(parent.id, isPromise);
      case "AssignmentExpression":
        return void (parent.right === node && this.bind(parent.left, isPromise));
      case "MemberExpression":
        if (parent.object !== node) return;
        return isPromise ? this.chain(parent) : this.read(keyOf(parent), parent);
      case "ArrowFunctionExpression":
      case "ReturnStatement":
        return this.returnFrom(functionAround(node));
      case "CallExpression":
        // webpack's `require.n(module)` gives the default export.
        return void (!isPromise && calledName(parent) === "n" && this.read("default", parent));
    }
  }

  private read(name: string | undefined, node: Node): void {
    if (name !== undefined) this.reads.push({ name, node });
  }

  private bind(target: Node | undefined, isPromise: boolean): void {
    if (target?.type === "ObjectPattern" && !isPromise) {
      for (const property of target.properties)
        if (property.type === "Property" && property.value.type !== "AssignmentPattern")
          this.read(keyOf(property), property);
    }
    const variable = this.script.variableOf(target);
    // Minifiers use a variable again for something else.
    const isReused = variable?.references.some((each) => each.isWrite() && each.identifier !== target);
    if (!isReused) for (const use of this.script.readsOf(target)) this.pending.set(use, isPromise);
  }

  private chain(method: NodeOf<"MemberExpression">): void {
    const call = method.parent;
    if (!isCall(call) || call.callee !== method) return;
    const callback = this.script.valueOf(call.arguments[0]).node;
    if (keyOf(method) === "finally") this.pending.set(call, true);
    if (keyOf(method) !== "then" || !isFunction(callback)) return;
    if (this.isInterop(callback)) this.pending.set(call, true);
    else this.bind(callback.params[0], false);
  }

  private returnFrom(callback: FunctionNode | undefined): void {
    const call = callback?.parent;
    if (!isCall(call) || call.arguments[0] !== callback) return;
    // React's `lazy` renders the default export.
    if (calledName(call) === "lazy") this.read("default", call);
    else if (calledName(call) === "then" || isPreload(call)) this.pending.set(call, true);
  }
}

/** Vite wraps a dynamic import as `preload(() => import(…), [its dependencies])`. */
function isPreload({ callee, arguments: [, dependencies] }: Call): boolean {
  return callee.type === "Identifier" && (dependencies?.type === "ArrayExpression" || isCall(dependencies));
}

/** As in `if (module.setup)`, `module.setup?.()` and `typeof module.setup`. */
function isTested(read: Node): boolean {
  let node = read;
  for (const parent of ancestorsOf(read)) {
    if ("test" in parent) return parent.test === node;
    if (parent.type === "LogicalExpression" && parent.left === node) return true;
    if (parent.type === "UnaryExpression") return true;
    if (parent.type === "CallExpression") return parent.optional && parent.callee === node;
    if (parent.type === "MemberExpression") return parent.optional && parent.object === node;
    if (!PASSES_TO_A_TEST.has(parent.type)) return false;
    node = parent;
  }
  return false;
}

const PASSES_TO_A_TEST = new Set(["ChainExpression", "AssignmentExpression", "BinaryExpression", "LogicalExpression"]);
const BRANCHES = new Set(["IfStatement", "ConditionalExpression", "LogicalExpression"]);

const isConditional = (read: Node): boolean => [...ancestorsOf(read)].some(({ type }) => BRANCHES.has(type));

/** The `default` of `module.mount ?? module.default.mount`. */
function fallbackOf(read: Node, reads: Read[]): string | undefined {
  const choice = read.parent;
  if (choice?.type !== "LogicalExpression" || choice.left !== read || choice.operator === "&&") return undefined;
  if (isTested(choice)) return undefined;
  for (let node: Node = choice.right; node.type === "MemberExpression"; node = node.object) {
    const other = reads.find((each) => each.node === node);
    if (other) return other.name;
  }
  return undefined;
}
