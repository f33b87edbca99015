import { parse } from "@babel/parser";
import type { Node, ObjectExpression } from "@babel/types";
import { walkSyntax } from "./syntax-walk";

// Constants that refer to each other can stand for far more than the file holds.
const MOST_STEPS = 5_000_000;
const LONGEST_STRING = 4096;

/**
 * Some fields of the first object in a script that has the first of them. Only constants are worked out: literals,
 * their names, indexing and joined strings. Anything else is undefined, and nothing is ever run.
 */
export function readStaticFields(script: string, wanted: string[]): Record<string, unknown> {
  const constants = new Map<string, Node>();
  let found: ObjectExpression | undefined;
  walkSyntax(parse(script).program, (node) => {
    if (
      node.type === "VariableDeclarator" &&
      node.id.type === "Identifier" &&
      node.init &&
      !constants.has(node.id.name)
    )
      constants.set(node.id.name, node.init);
    if (node.type === "ObjectExpression" && !found && fieldsOf(node).some(([key]) => key === wanted[0])) found = node;
  });

  let steps = 0;
  const resolve = (node: Node | null | undefined): Node | null | undefined => {
    if (++steps > MOST_STEPS) throw new RangeError("The constants are too involved.");
    if (node?.type === "Identifier") return resolve(constants.get(node.name));
    if (node?.type !== "MemberExpression" || node.property.type !== "NumericLiteral") return node;
    const list = resolve(node.object);
    return list?.type === "ArrayExpression" ? resolve(list.elements[node.property.value]) : undefined;
  };
  const valueOf = (expression: Node | null): unknown => {
    const node = resolve(expression);
    if (node?.type === "StringLiteral") return node.value;
    if (node?.type === "ArrayExpression") return node.elements.map(valueOf);
    if (node?.type === "ObjectExpression")
      return Object.fromEntries(fieldsOf(node).map(([key, value]) => [key, valueOf(value)]));
    return node?.type === "BinaryExpression" && node.operator === "+"
      ? `${valueOf(node.left)}${valueOf(node.right)}`.slice(0, LONGEST_STRING)
      : undefined;
  };
  return Object.fromEntries(
    (found ? fieldsOf(found) : []).filter(([key]) => wanted.includes(key)).map(([key, value]) => [key, valueOf(value)]),
  );
}

function fieldsOf({ properties }: ObjectExpression): [string, Node][] {
  return properties.flatMap((property): [string, Node][] => {
    if (property.type !== "ObjectProperty") return [];
    const { key, value } = property;
    return key.type === "StringLiteral" ? [[key.value, value]] : key.type === "Identifier" ? [[key.name, value]] : [];
  });
}
