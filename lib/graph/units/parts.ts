import type { Expression, Node, VariableDeclaration } from "estree";
import { endOf, nameOf, placeOf, startOf } from "../../formats/estree";

/** What becomes one unit: a declarator, a declaration, an expression or any other statement. */
export interface Part {
  node: Node;
  /** The node as a statement of its own. */
  statement: Node;
  /** Where its text starts, with the keyword or separator before it. It ends with `node`. */
  start: number;
  /** It follows `export` or `export default`. */
  exported?: "named" | "default";
  /** It is only the name of a variable that a later part declares. */
  isHoisted?: boolean;
}

/** Cuts a scope's statements as finely as a bundler can drop them, undoing what a minifier joined. */
export function partsOf(statements: readonly Node[]): Part[] {
  const parts: Part[] = [];
  let cursor = statements.length ? startOf(statements[0]) : 0;
  const add = (node: Node, statement: Node, exported?: Part["exported"]): void => {
    parts.push({ node, statement, start: cursor, exported });
    cursor = endOf(node);
  };
  const addExpression = (expression: Expression): void => {
    if (expression.type === "SequenceExpression") expression.expressions.forEach(addExpression);
    else add(expression, asStatement(expression));
  };
  const addDeclarators = (declaration: VariableDeclaration, exported?: Part["exported"]): void => {
    for (const node of declaration.declarations) add(node, { ...declaration, declarations: [node] }, exported);
  };
  /** Of `a(), b(), c`, adds the first two and gives the last. */
  const peel = (expression: Expression): Expression => {
    if (expression.type !== "SequenceExpression") return expression;
    expression.expressions.slice(0, -1).forEach(addExpression);
    return expression.expressions[expression.expressions.length - 1];
  };

  for (const statement of statements) {
    switch (statement.type) {
      case "EmptyStatement":
        break;
      case "ExpressionStatement":
        if (statement.expression.type !== "Literal") addExpression(statement.expression);
        break;
      case "VariableDeclaration":
        addDeclarators(statement);
        break;
      case "ExportNamedDeclaration":
        if (statement.declaration?.type === "VariableDeclaration") addDeclarators(statement.declaration, "named");
        else if (statement.declaration) add(statement.declaration, statement.declaration, "named");
        else add(statement, statement);
        break;
      case "ExportDefaultDeclaration":
        add(statement.declaration as Node, statement, "default");
        break;
      case "IfStatement":
        statement.test = peel(statement.test);
        add(statement, statement);
        break;
      case "ReturnStatement":
        statement.argument &&= peel(statement.argument);
        add(statement, statement);
        break;
      case "ForStatement":
        if (statement.init?.type !== "VariableDeclaration") statement.init &&= peel(statement.init);
        else if (statement.init.kind === "var") {
          addDeclarators(statement.init);
          statement.init = null;
        }
        add(statement, statement);
        break;
      default:
        add(statement, statement);
    }
  }
  return withHoistedVariablesJoined(parts);
}

/** SWC writes `var a, b; a = 1, b = 2`. The assignments are then the declarations, and the bare names are nobody's. */
function withHoistedVariablesJoined(parts: Part[]): Part[] {
  const bare = new Map<string | undefined, Part>();
  for (const part of parts)
    if (part.node.type === "VariableDeclarator" && !part.node.init) bare.set(nameOf(part.node.id), part);
  return parts.map((part) => {
    const { node } = part;
    if (node.type !== "AssignmentExpression" || node.operator !== "=" || node.left.type !== "Identifier") return part;
    const hoisted = bare.get(node.left.name);
    if (!hoisted) return part;
    hoisted.isHoisted = true;
    const declarator: Node = { type: "VariableDeclarator", id: node.left, init: node.right, ...placeOf(node) };
    return {
      ...part,
      node: declarator,
      statement: { type: "VariableDeclaration", kind: "var", declarations: [declarator] },
    };
  });
}

export const asStatement = (expression: Node): Node => ({
  type: "ExpressionStatement",
  expression: expression as Expression,
});
