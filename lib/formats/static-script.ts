import { parse } from "@babel/parser";
import type { CallExpression, Node, ObjectExpression, Program } from "@babel/types";
import { asList, asText, fieldOf, type Fields, isFields, Loader, type Value } from "./static-value";
import { walkSyntax } from "./syntax-walk";

// Constants that refer to each other can stand for far more than the file holds.
const STEPS_PER_CHARACTER = 10;
const LONGEST_JOINED_STRING = 4096;

/**
 * Reads manifests that are written as JavaScript. Only constants are worked out: literals, their names, fields, items
 * and joined strings. Nothing is ever run. It throws a SyntaxError for other text, and a RangeError for a script that
 * is too involved.
 */
export class StaticScript {
  readonly program: Program;
  /** A name at the top level, or else the first of that name anywhere. */
  private readonly constants = new Map<string, Node>();
  private readonly values = new Map<Node, Value>();
  private stepsLeft: number;

  constructor(text: string) {
    this.program = parse(text, {
      sourceType: "unambiguous",
      createImportExpressions: true,
      errorRecovery: true,
    }).program;
    this.stepsLeft = text.length * STEPS_PER_CHARACTER;
    for (const statement of this.program.body) {
      const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
      if (declaration?.type === "VariableDeclaration") for (const each of declaration.declarations) this.declare(each);
    }
    walkSyntax(this.program, (node) => this.declare(node));
  }

  /** The value of a constant, by its name in the script. */
  constant(name: string): Value {
    return this.valueOf(this.constants.get(name));
  }

  exported(name: string): Value {
    for (const statement of this.program.body) {
      if (statement.type === "ExportDefaultDeclaration" && name === "default")
        return this.valueOf(statement.declaration);
      if (statement.type !== "ExportNamedDeclaration") continue;
      for (const specifier of statement.specifiers)
        if (specifier.type === "ExportSpecifier" && nameOf(specifier.exported) === name)
          return this.valueOf(specifier.local);
      const declared = statement.declaration?.type === "VariableDeclaration" ? statement.declaration.declarations : [];
      if (declared.some(({ id }) => nameOf(id) === name)) return this.constant(name);
    }
    return undefined;
  }

  /** The object literals that have all of these keys, in the script's order. Those inside another are not listed. */
  objectsWith(...keys: string[]): Fields[] {
    return this.objectsWhere((found) => keys.every((key) => found.includes(key)));
  }

  objectsWhere(accepts: (keys: string[]) => boolean): Fields[] {
    const found: Fields[] = [];
    walkSyntax(this.program, (node) => {
      if (node.type !== "ObjectExpression" || !accepts(keysOf(node))) return true;
      found.push(this.valueOf(node) as Fields);
      return false;
    });
    return found;
  }

  /** Every constant that is declared anywhere. */
  allConstants(): Value[] {
    return [...this.constants.values()].map((node) => this.valueOf(node));
  }

  valueOf(node: Node | null | undefined): Value {
    if (!node) return undefined;
    if (!this.values.has(node)) {
      // Until it is known, a constant that refers to itself is unknown.
      this.values.set(node, undefined);
      this.values.set(node, this.workOut(node));
    }
    return this.values.get(node);
  }

  private declare(node: Node): void {
    if (
      node.type === "VariableDeclarator" &&
      node.id.type === "Identifier" &&
      node.init &&
      !this.constants.has(node.id.name)
    )
      this.constants.set(node.id.name, node.init);
  }

  private spend(steps: number): void {
    if ((this.stepsLeft -= steps) < 0) throw new RangeError("The constants are too involved.");
  }

  private workOut(node: Node): Value {
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "NullLiteral":
        return null;
      case "TemplateLiteral":
        return node.expressions.length ? undefined : node.quasis[0].value.cooked;
      case "Identifier":
        return this.constant(node.name);
      case "ArrayExpression":
        return this.itemsOf(node.elements);
      case "ObjectExpression":
        return this.fieldsOf(node);
      case "MemberExpression":
        return memberOf(this.valueOf(node.object), node.computed ? this.valueOf(node.property) : nameOf(node.property));
      case "UnaryExpression":
        return applyUnary(node.operator, this.valueOf(node.argument));
      case "BinaryExpression":
        return node.operator === "+" ? join(this.valueOf(node.left), this.valueOf(node.right)) : undefined;
      case "LogicalExpression":
        return node.operator === "&&" ? undefined : (this.valueOf(node.left) ?? this.valueOf(node.right));
      case "NewExpression":
        return ["Map", "Set"].includes(nameOf(node.callee) ?? "") ? this.valueOf(node.arguments[0]) : undefined;
      case "CallExpression":
        return this.resultOf(node);
      case "ArrowFunctionExpression":
      case "FunctionExpression":
        return this.loaderIn(node, false);
      default:
        return undefined;
    }
  }

  private itemsOf(elements: (Node | null)[]): Value[] {
    return elements.flatMap((element) => {
      if (element?.type !== "SpreadElement") return [this.valueOf(element)];
      const items = asList(this.valueOf(element.argument));
      this.spend(items.length);
      return items;
    });
  }

  private fieldsOf({ properties }: ObjectExpression): Fields {
    const fields = properties.flatMap((property): [string, Value][] => {
      if (property.type === "SpreadElement") {
        const spread = this.valueOf(property.argument);
        return isFields(spread) ? Object.entries(spread) : [];
      }
      const key = property.computed ? undefined : nameOf(property.key);
      return key !== undefined && property.type === "ObjectProperty" ? [[key, this.valueOf(property.value)]] : [];
    });
    this.spend(fields.length);
    return Object.fromEntries(fields);
  }

  private resultOf(call: CallExpression): Value {
    const { callee } = call;
    const isJsonParse =
      callee.type === "MemberExpression" && nameOf(callee.object) === "JSON" && nameOf(callee.property) === "parse";
    const json = isJsonParse ? asText(this.valueOf(call.arguments[0])) : undefined;
    if (json === undefined) return this.loaderIn(call, true);
    this.spend(json.length);
    try {
      return JSON.parse(json) as Value;
    } catch {
      return undefined;
    }
  }

  private loaderIn(code: Node, isWrapped: boolean): Loader | undefined {
    const specifiers: string[] = [];
    walkSyntax(code, (node) => {
      this.spend(1);
      const specifier = node.type === "ImportExpression" ? asText(this.valueOf(node.source)) : undefined;
      if (specifier) specifiers.push(specifier);
    });
    return specifiers.length ? new Loader(specifiers, isWrapped) : undefined;
  }
}

/** The name that an identifier or a key spells. */
export function nameOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  return node.type === "StringLiteral" || node.type === "NumericLiteral" ? String(node.value) : undefined;
}

const keysOf = ({ properties }: ObjectExpression): string[] =>
  properties.flatMap((property) => (property.type === "SpreadElement" ? [] : (nameOf(property.key) ?? [])));

function memberOf(holder: Value, key: Value): Value {
  if (Array.isArray(holder)) return typeof key === "number" ? holder[key] : undefined;
  return typeof key === "string" ? fieldOf(holder, key) : undefined;
}

/** Minifiers write `true` as `!0`. */
function applyUnary(operator: string, operand: Value): Value {
  if (typeof operand !== "number") return undefined;
  if (operator === "!") return !operand;
  if (operator === "~") return ~operand;
  return operator === "-" ? -operand : undefined;
}

function join(left: Value, right: Value): Value {
  return typeof left === "string" && typeof right === "string"
    ? (left + right).slice(0, LONGEST_JOINED_STRING)
    : undefined;
}
