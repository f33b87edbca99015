import type { CallExpression, NewExpression, Node, OptionalCallExpression } from "@babel/types";
import type { Site } from "./engines";

export type Mark = (site: Site, index: number | null | undefined) => void;

/** White space and comments. It always matches, so it never backtracks. */
const BLANKS = /(?:\s+|\/\*[^]*?\*\/|\/\/.*)*/y;
// V8 points at the parenthesis when the method's name is a keyword, as in `promise.catch()`.
const KEYWORDS = new Set(
  `async await break case catch class const continue debugger default delete do else enum export extends false finally
  for function get if import in instanceof let new null of return set static super switch this throw true try typeof
  var void while with yield`.split(/\s+/),
);

/** Marks the places of one node at which some engine may stop. */
export function markSites(node: Node, code: string, mark: Mark): void {
  const tokenFrom = (index: number | null | undefined): number => nextToken(code, index);
  if (node.type !== "TemplateElement") mark("start", node.start);
  const isStatement = node.type.endsWith("Statement") || node.type.endsWith("Declaration");
  if (isStatement && node.type !== "BlockStatement") mark("statement", node.start);
  else mark("end", node.end);

  switch (node.type) {
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      return markCall(node, code, mark);
    case "TaggedTemplateExpression":
      mark("callee", ("property" in node.tag ? node.tag.property : node.tag).start);
      mark("arguments", node.quasi.start);
      return mark("unnamed-call", node.quasi.start);
    case "MemberExpression":
    case "OptionalMemberExpression": {
      const accessor = tokenFrom(node.object.end);
      mark("access", node.start);
      mark("accessor", accessor);
      if (node.computed || node.type === "OptionalMemberExpression") mark("subscript", accessor);
      if (node.computed && node.optional) mark("subscript", tokenFrom(accessor + 2));
      if (!node.computed) mark("property", node.property.start);
      return;
    }
    case "AssignmentExpression":
      if (node.left.type !== "Identifier") mark("store", tokenFrom(node.left.end));
      return mark("operator", tokenFrom(node.left.end));
    case "BinaryExpression":
    case "LogicalExpression":
    case "AssignmentPattern":
      return mark("operator", tokenFrom(node.left.end));
    case "UpdateExpression":
      return mark("operator", node.prefix ? null : tokenFrom(node.argument.end));
    case "VariableDeclarator":
      if (node.id.type !== "Identifier") mark("iteration", node.init?.start);
      return mark("operator", node.init && tokenFrom(node.id.end));
    case "ForOfStatement":
    case "ForInStatement":
      mark("iteration", node.start);
      mark("iteration", ("declarations" in node.left ? node.left.declarations[0] : node.left).start);
      mark("iteration", tokenFrom(node.left.end));
      return mark("iteration", node.right.start);
    case "SpreadElement":
      mark("iteration", node.start);
      return mark("iteration", node.argument.start);
    case "ObjectPattern":
      for (const property of node.properties) mark("iteration", "value" in property ? property.value.start : null);
      return;
    case "ArrayPattern":
      return mark("iteration", node.start);
    case "AwaitExpression":
    case "YieldExpression":
      return mark("suspension", node.start);
    case "ClassDeclaration":
    case "ClassExpression":
      return mark("function", node.start);
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "ObjectMethod":
    case "ClassMethod":
    case "ClassPrivateMethod": {
      // A function is reported at its head while it takes its arguments, and when the stack overflows.
      const parameters = code.indexOf("(", ("key" in node ? node.key.end : node.start) ?? 0);
      if (parameters < (node.body.start ?? 0)) mark("function", parameters);
      if (node.async || node.generator) for (const edge of [node.body.start, node.end]) mark("body", edge);
      return mark("function", node.start);
    }
  }
}

function nextToken(code: string, from: number | null | undefined): number {
  BLANKS.lastIndex = from ?? 0;
  BLANKS.test(code);
  return BLANKS.lastIndex;
}

function markCall(node: CallExpression | OptionalCallExpression | NewExpression, code: string, mark: Mark): void {
  const { callee } = node;
  const next = nextToken(code, callee.end);
  const open = code.startsWith("?.", next) ? nextToken(code, next + 2) : next;
  mark("arguments", open);
  if (node.type === "NewExpression") return mark("new", node.start);

  const name = "property" in callee ? callee.property : callee;
  if (name !== callee || ["Identifier", "Super", "Import"].includes(name.type)) mark("callee", name.start);
  const isComputed = "computed" in callee && callee.computed;
  const isPlainName = name.type === "Identifier" && !KEYWORDS.has(name.name) && !isComputed;
  const isOptional = callee.type === "OptionalMemberExpression" || open !== next;
  const isSpread = node.arguments.some(({ type }) => type === "SpreadElement");
  if (!isPlainName || isOptional || isSpread) mark("unnamed-call", open);
}
