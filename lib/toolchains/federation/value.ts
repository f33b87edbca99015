import type { Variable } from "eslint-scope";
import { oncePer } from "../../util/memo";
import type { Script } from "./script";
import {
  type Call,
  calleeOf,
  type FunctionNode,
  isCall,
  isFunction,
  keyOf,
  literalOf,
  type Node,
  ownNodesIn,
} from "./syntax";

/** The arguments of the calls that were followed to get here. */
type Arguments = ReadonlyMap<Variable, Value>;

const NO_ARGUMENTS: Arguments = new Map();

// Variables can refer to each other in a circle, or so that a short script stands for a huge value.
const MOST_STEPS = 200;

/**
 * An expression, followed through variables that are set only once. Nothing is run: what would need that is unknown,
 * and every question about an unknown value gives undefined, nothing, or another unknown value.
 */
export class Value {
  private constructor(
    readonly script: Script,
    readonly node: Node | undefined,
    private readonly args: Arguments,
  ) {}

  static of(script: Script, node: Node | null | undefined): Value {
    return new Value(script, undefined, NO_ARGUMENTS).at(node);
  }

  /** The value of another expression in the same function call as this one. */
  at(node: Node | null | undefined, budget: { steps: number } = { steps: MOST_STEPS }): Value {
    if (!node || budget.steps-- <= 0) return this.exactly(undefined);
    switch (node.type) {
      case "Identifier": {
        const variable = this.script.variableOf(node);
        const definition = variable && definitionOf(variable);
        return (variable && this.args.get(variable)) ?? (definition ? this.at(definition, budget) : this.exactly(node));
      }
      case "AssignmentExpression":
        return node.operator === "=" ? this.at(node.right, budget) : this.exactly(node);
      case "SequenceExpression":
        return this.at(node.expressions.at(-1), budget);
      case "AwaitExpression":
        return this.at(node.argument, budget);
      default:
        return this.exactly(node);
    }
  }

  get text(): string | undefined {
    const literal = literalOf(this.node);
    return typeof literal === "string" ? literal : undefined;
  }

  /** A bundler's id, which may be written as a number or as a string. */
  get id(): string | undefined {
    return literalOf(this.node)?.toString();
  }

  get number(): number | undefined {
    const { node } = this;
    const isNegated = node?.type === "UnaryExpression" && node.operator === "-";
    const literal = literalOf(isNegated ? node.argument : node);
    if (typeof literal !== "number") return undefined;
    return isNegated ? -literal : literal;
  }

  /** `true`, `!0` and `1` alike. */
  get flag(): boolean | undefined {
    const { node } = this;
    const isNegated = node?.type === "UnaryExpression" && node.operator === "!";
    const literal = isNegated ? node.argument : node;
    if (literal?.type !== "Literal" || typeof literal.value === "string") return undefined;
    return Boolean(literal.value) !== isNegated;
  }

  /** Of a list of strings, or of a single one. */
  get texts(): string[] {
    return (this.isArray ? this.items : [this]).flatMap((item) => item.text ?? []);
  }

  get isArray(): boolean {
    return this.node?.type === "ArrayExpression";
  }

  get isObject(): boolean {
    return this.node?.type === "ObjectExpression";
  }

  get isFunction(): boolean {
    return isFunction(this.node);
  }

  /** A hole is a value without a node. */
  get items(): Value[] {
    return this.node?.type === "ArrayExpression" ? this.node.elements.map((element) => this.at(element)) : [];
  }

  /** An object's own properties, without those that it spreads. */
  get entries(): [key: string, value: Value][] {
    if (this.node?.type !== "ObjectExpression") return [];
    return this.node.properties.flatMap((property): [string, Value][] => {
      const key = keyOf(property);
      return property.type === "Property" && key !== undefined ? [[key, this.at(property.value)]] : [];
    });
  }

  get(key: string, spreadDepth: number = 2): Value {
    const properties = this.node?.type === "ObjectExpression" ? this.node.properties : [];
    for (let index = properties.length - 1; index >= 0; index--) {
      const property = properties[index];
      if (property.type === "Property" && keyOf(property) === key) return this.at(property.value);
      if (property.type !== "SpreadElement" || !spreadDepth) continue;
      const spread = this.at(property.argument).get(key, spreadDepth - 1);
      if (spread.node) return spread;
    }
    return this.exactly(undefined);
  }

  /** What a function returns, if it has one way to. */
  get returned(): Value {
    if (!isFunction(this.node)) return this.exactly(undefined);
    if (this.node.body.type !== "BlockStatement") return this.at(this.node.body);
    const returns = ownNodesIn(this.node, "ReturnStatement");
    return this.at(returns.length === 1 ? returns[0].argument : undefined);
  }

  /** What a call of one of the script's own functions gives. Anything else is its own result. */
  get result(): Value {
    if (!isCall(this.node)) return this;
    const callee = this.at(calleeOf(this.node));
    return isFunction(callee.node) ? this.within(callee.node, this.node).returned : this;
  }

  /** The function as this call of it sees it, from which `at` finds the values of its parameters. */
  within(callee: FunctionNode, call: Call): Value {
    const args = new Map(this.args);
    for (const [index, parameter] of callee.params.entries()) {
      const variable = this.script.variableOf(parameter);
      if (variable) args.set(variable, this.at(call.arguments[index]));
    }
    return new Value(this.script, callee, args);
  }

  private exactly(node: Node | undefined): Value {
    return new Value(this.script, node, this.args);
  }
}

/** The one thing that a variable is ever set to. */
const definitionOf = oncePer(findDefinition);

function findDefinition({ defs: [declaration], references }: Variable): Node | undefined {
  const writes = references.filter((reference) => reference.isWrite());
  if (declaration?.type === "FunctionName") return writes.length ? undefined : (declaration.node as Node);
  if (declaration?.type === "Parameter") return writes.length ? undefined : inlinedArgumentOf(declaration.name as Node);
  if (writes.length !== 1) return undefined;
  const target = writes[0].identifier as Node;
  const { parent } = target;
  if (parent?.type === "VariableDeclarator") return parent.init ?? undefined;
  return parent?.type === "AssignmentExpression" && parent.operator === "=" ? parent.right : undefined;
}

/** Minifiers move a function that is called once into its call, as `((name) => …)("react")`. */
function inlinedArgumentOf(parameter: Node): Node | undefined {
  const callee = parameter.parent;
  if (!isFunction(callee) || !isCall(callee.parent) || callee.parent.callee !== callee) return undefined;
  return callee.parent.arguments[callee.params.findIndex((each) => each === parameter)];
}
