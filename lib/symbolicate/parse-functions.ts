import { parse, type ParserPlugin } from "@babel/parser";
import type { Node } from "@babel/types";
import { walkSyntax } from "../formats/syntax-walk";
import { LINE_BREAK } from "../sourcemap/generated-text";
import { comparePlaces } from "../sourcemap/lookup";
import type { Place } from "../sourcemap/types";
import { extensionOf } from "../util/paths";

export interface NamedFunction {
  name: string;
  start: Place;
  end: Place;
}

const FUNCTIONS = new Set([
  "FunctionDeclaration",
  "FunctionExpression",
  "ArrowFunctionExpression",
  "ObjectMethod",
  "ClassMethod",
  "ClassPrivateMethod",
]);
const ANONYMOUS = "<anonymous>";
const GLOBAL = "<global>";
const DECLARATION = /^(export |(async )?function\*? \w|class \w|const |let |var )/;

function parseLeniently(path: string, text: string, errorRecovery: boolean): Node | null {
  const extension = extensionOf(path);
  // Blanking all but the scripts of a component file keeps their positions.
  const code = /^(vue|svelte|html|astro)$/.test(extension)
    ? text.replace(/(^|<\/script>)[^]*?(<script\b[^>]*>|$)/g, (markup) => markup.replace(/[^\r\n]/g, " "))
    : text;
  const dialects: ParserPlugin[][] = /^[cm]?ts$/.test(extension)
    ? [["typescript"]]
    : [
        ["typescript", "jsx"],
        ["flow", "jsx"],
      ];
  for (const plugins of dialects) {
    try {
      return parse(code, {
        sourceType: "unambiguous",
        errorRecovery,
        attachComment: false,
        plugins: [...plugins, "decorators-legacy"],
      }).program;
    } catch {
      // Another dialect may do, and a source in another language has no names to give.
    }
  }
  return null;
}

function nameOfKey(node: Node | null | undefined): string | null {
  if (node?.type === "Identifier" || node?.type === "JSXIdentifier") return node.name;
  if (node?.type === "PrivateName") return `#${node.id.name}`;
  if (node?.type === "StringLiteral" || node?.type === "NumericLiteral") return String(node.value);
  if (node?.type !== "MemberExpression" && node?.type !== "OptionalMemberExpression") return null;
  return [nameOfKey(node.object), nameOfKey(node.property)].filter(Boolean).join(".") || null;
}

/** The functions of a source, outer before inner, named as a person would name them. Null if it cannot be parsed. */
export function parseFunctions(path: string, text: string, isLenient: boolean = true): NamedFunction[] | null {
  const program = parseLeniently(path, text, isLenient);
  if (!program) return null;
  const parents = new Map<Node, Node | null>();

  const memberName = (member: Node & { key: Node }): string => {
    const body = parents.get(member);
    const holder = body?.type === "ClassBody" && parents.get(body);
    const key = nameOfKey(member.key) ?? ANONYMOUS;
    return holder ? `${nameOf(holder)}${"static" in member && member.static ? "." : "#"}${key}` : key;
  };
  const nameOf = (node: Node): string => {
    if ("id" in node && node.id?.type === "Identifier") return node.id.name;
    if ("key" in node) return memberName(node);
    const parent = parents.get(node);
    if (parent?.type === "VariableDeclarator") return nameOfKey(parent.id) ?? ANONYMOUS;
    if (parent?.type === "AssignmentExpression" || parent?.type === "AssignmentPattern")
      return nameOfKey(parent.left) ?? ANONYMOUS;
    if (parent?.type === "ExportDefaultDeclaration") return "default";
    if (parent?.type === "JSXAttribute") return nameOfKey(parent.name) ?? ANONYMOUS;
    if (
      parent &&
      /^(JSXExpressionContainer|TSAsExpression|TSSatisfiesExpression|TypeCastExpression)$/.test(parent.type)
    )
      return nameOf(parent);
    if (parent && "key" in parent) return memberName(parent);
    const callee = parent && "callee" in parent && parent.callee !== node && nameOfKey(parent.callee);
    return callee ? `${callee} callback` : ANONYMOUS;
  };

  const functions: NamedFunction[] = [];
  walkSyntax(program, (node, parent) => {
    parents.set(node, parent);
    if (!FUNCTIONS.has(node.type) || !node.loc) return;
    const { start, end } = node.loc;
    functions.push({
      name: nameOf(node),
      start: { line: start.line - 1, column: start.column },
      end: { line: end.line - 1, column: end.column },
    });
  });
  return functions;
}

export function functionAt(functions: readonly NamedFunction[], place: Place): string {
  return (
    functions.findLast(({ start, end }) => comparePlaces(start, place) <= 0 && comparePlaces(place, end) < 0)?.name ??
    GLOBAL
  );
}

/**
 * The function at a place, from only the unindented declaration around it, which spares parsing a long source. Null
 * if that is not sound code on its own, as when the cut fell in a string or a comment, or has no function there.
 */
export function functionNear(path: string, text: string, { line, column }: Place): string | null {
  const lines = text.split(LINE_BREAK);
  const first = lines.findLastIndex((each, index) => index <= line && DECLARATION.test(each));
  if (first < 0) return null;
  const next = lines.findIndex((each, index) => index > line && DECLARATION.test(each));
  const functions = parseFunctions(path, lines.slice(first, next < 0 ? undefined : next).join("\n"), false);
  const name = functions && functionAt(functions, { line: line - first, column });
  return name === GLOBAL ? null : name;
}
