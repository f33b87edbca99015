import type { CallExpression, Node } from "@babel/types";
import { shorten } from "../util/wording";

export const ANONYMOUS = "<anonymous>";
export const GLOBAL = "<global>";

const LONGEST_KEY = 40;
// Syntax around a value that leaves it what it is.
const TRANSPARENT = new Set([
  "JSXExpressionContainer",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TypeCastExpression",
  "AsExpression",
]);
// Calls that return the function that they are given, or one that stands for it.
const WRAPPER =
  /^(useCallback|useEvent|useEffectEvent|memo|forwardRef|observer|action|flow|debounce|throttle|once|memoize|cache|with[A-Z]\w*|define\w*Handler)$/;
// Calls whose result is no function, so that the variable says nothing of the callback: `const ids = rows.map(…)`.
const TAKES_CALLBACK =
  /^(map|flatMap|filter|forEach|reduce|reduceRight|find(Last)?(Index)?|some|every|sort|toSorted|then|catch|finally|replace(All)?|from|set(Timeout|Interval|Immediate)|request\w+|on|subscribe|\w+By|use(Memo|State|Selector|Query|Mutation|Reducer))$/;

function dottedName(node: Node | null | undefined): string | null {
  if (node?.type === "Identifier" || node?.type === "JSXIdentifier") return node.name;
  if (node?.type === "PrivateName") return `#${node.id.name}`;
  if (node?.type === "StringLiteral" || node?.type === "NumericLiteral") return String(node.value);
  if (node?.type !== "MemberExpression" && node?.type !== "OptionalMemberExpression") return null;
  return [dottedName(node.object), dottedName(node.property)].filter(Boolean).join(".") || null;
}

/** The `memo` of `React.memo`. */
const methodOf = (callee: string | null): string => callee?.slice(callee.lastIndexOf(".") + 1) ?? "";

/** Names the functions of one source by what people would search for. */
export class FunctionNamer {
  constructor(
    private readonly parents: ReadonlyMap<Node, Node | null>,
    private readonly text: string,
  ) {}

  nameOf(node: Node): string | null {
    if ("id" in node && node.id?.type === "Identifier") return node.id.name;
    if (node.type === "StaticBlock") return `${this.classOf(node)}.<static>`;
    if ("key" in node) return this.memberName(node);

    const { value, holder } = this.holderOf(node);
    if (!holder || !("callee" in holder)) return this.storedAs(node);
    if (holder.callee === value) return null;
    const callee = dottedName(holder.callee);
    const wrapped = holder.type === "CallExpression" ? this.wrappedAs(holder, callee) : null;
    return wrapped ?? (callee && `${callee} callback`);
  }

  /** `const save = useCallback(…)` is `save`. Of a call that may or may not wrap, both are told: `save (retry callback)`. */
  private wrappedAs(call: CallExpression, callee: string | null): string | null {
    const method = methodOf(callee);
    if (TAKES_CALLBACK.test(method)) return null;
    let outermost: Node = call;
    // As in `memo(forwardRef(…))`.
    let { holder } = this.holderOf(call);
    while (holder?.type === "CallExpression") {
      if (!WRAPPER.test(methodOf(dottedName(holder.callee)))) return null;
      outermost = holder;
      holder = this.holderOf(holder).holder;
    }
    const variable = this.storedAs(outermost);
    return variable && callee && !WRAPPER.test(method) ? `${variable} (${callee} callback)` : variable;
  }

  private holderOf(node: Node): { value: Node; holder: Node | null } {
    let value = node;
    let holder = this.parents.get(value) ?? null;
    while (holder && TRANSPARENT.has(holder.type)) [value, holder] = [holder, this.parents.get(holder) ?? null];
    return { value, holder };
  }

  /** The variable, property or attribute that a value goes into. */
  private storedAs(node: Node): string | null {
    const { holder } = this.holderOf(node);
    if (holder?.type === "VariableDeclarator") return dottedName(holder.id);
    if (holder?.type === "AssignmentExpression" || holder?.type === "AssignmentPattern") return dottedName(holder.left);
    if (holder?.type === "ExportDefaultDeclaration") return "default";
    if (holder?.type === "JSXAttribute") return dottedName(holder.name);
    return holder && "key" in holder ? this.memberName(holder) : null;
  }

  private memberName(member: Node & { key: Node }): string {
    const { key } = member;
    const isComputed = "computed" in member && member.computed && !key.type.endsWith("Literal");
    const written = shorten(this.text.slice(key.start ?? 0, key.end ?? 0).replace(/\s+/g, " "), LONGEST_KEY);
    const name = (!isComputed && dottedName(key)) || `[${written}]`;
    const owner = this.classOf(member);
    if (owner === null) return name;
    return "static" in member && member.static ? `${owner}.${name}` : `${owner}#${name}`;
  }

  private classOf(member: Node): string | null {
    const body = this.parents.get(member);
    const holder = body?.type === "ClassBody" && this.parents.get(body);
    return holder ? (this.nameOf(holder) ?? ANONYMOUS) : null;
  }
}
