import { parse } from "@babel/parser";
import type { Node } from "@babel/types";
import { walkSyntax } from "../../formats/syntax-walk";
import { search } from "../../sourcemap/binary-search";
import type { GeneratedText } from "../../sourcemap/generated-text";
import { unique } from "../../util/collections";
import type { Site } from "./engines";
import { type Excerpt, excerptOf, foldAround } from "./fold";
import { markSites } from "./sites";

/** A function of the generated code. */
export interface GeneratedFunction {
  /** What an engine may call it. */
  names: string[];
  /** "own": every engine prints the first of the names. "given": one of them, or none. "any": who knows. */
  naming: "own" | "given" | "any";
  /** Where in the file the first of the names is written. */
  nameOffset?: number;
  /** That name is a property's, which minifiers leave alone. */
  isProperty?: boolean;
}

/** What a script has at one offset. */
export interface Syntax {
  sites: Set<Site>;
  /** The function around it; null at the top level. At a function's edge, the one around that follows. */
  functions: (GeneratedFunction | null)[];
}

// Parsing takes about a second per 3 MB.
const LONGEST_PARSED = 3e6;
// Class fields and static blocks run in functions that engines make, and name as they like.
const RUNS_ON_ITS_OWN = /Function(Declaration|Expression)$|Method$|^Class(Private|Accessor)?Property$|^StaticBlock$/;
const PLAIN_NAME = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

function programOf({ code }: Excerpt): Node | null {
  if (code.length > LONGEST_PARSED) return null;
  for (const sourceType of ["module", "script"] as const) {
    try {
      return parse(code, {
        sourceType,
        errorRecovery: true,
        attachComment: false,
        createParenthesizedExpressions: true,
      }).program;
    } catch {
      // Then nothing is known of the frames in it.
    }
  }
  return null;
}

/** What a script has at each of some offsets. Null if it cannot be parsed. */
export function readSyntax(text: GeneratedText, asked: readonly number[]): Map<number, Syntax> | null {
  const offsets = unique(asked).sort((a, b) => a - b);
  let excerpt = foldAround(text, offsets);
  let program = programOf(excerpt);
  // Folding has to guess whether a slash divides.
  if (!program && text.bytes.length <= LONGEST_PARSED) {
    excerpt = excerptOf(text, offsets);
    program = programOf(excerpt);
  }
  if (!program) return null;

  const { code, indexes } = excerpt;
  const found = indexes.map(() => ({ sites: new Set<Site>(), around: [] as Node[] }));
  const byIndex = new Map(indexes.map((index, each) => [index, found[each]]));
  const parents = new Map<Node, Node | null>();
  walkSyntax(program, (node, parent) => {
    const first = search(0, indexes.length, (each) => indexes[each] < (node.start ?? 0));
    const last = search(first, indexes.length, (each) => indexes[each] <= (node.end ?? 0));
    if (first === last) return false;
    parents.set(node, parent);
    markSites(node, code, (site, index) => void byIndex.get(index ?? -1)?.sites.add(site));
    if (RUNS_ON_ITS_OWN.test(node.type) || "superClass" in node)
      for (let each = first; each < last; each++) found[each].around.push(node);
  });

  return new Map(
    found.map(({ sites, around }, each) => {
      const functions = runningAt(around, indexes[each]).map((node) => node && describe(node, parents, excerpt));
      return [offsets[each], { sites, functions }];
    }),
  );
}

/** The innermost function, and those around it for as long as the index is at an edge, which may belong to either. */
function runningAt(around: readonly Node[], index: number): (Node | null)[] {
  const running: (Node | null)[] = [];
  for (const node of around.toReversed()) {
    running.push(node);
    const body = "params" in node && "body" in node ? (node.body as Node) : node;
    if (index >= (body.start ?? 0) && index < (node.end ?? 0)) return running;
  }
  return [...running, null];
}

function describe(node: Node, parents: ReadonlyMap<Node, Node | null>, excerpt: Excerpt): GeneratedFunction {
  const parentOf = (child: Node | null | undefined): Node | null => (child && parents.get(child)) ?? null;
  if (!("params" in node)) return { names: [], naming: "any" };
  const isConstructor = node.type === "ClassMethod" && node.kind === "constructor";
  const named = (isConstructor && parentOf(parentOf(node))) || node;
  let holder = parentOf(named);
  while (holder?.type === "ParenthesizedExpression") holder = parentOf(holder);

  const own = "id" in named ? named.id : null;
  const given = targetOf("key" in named ? named : holder);
  const keys = [own, given.key].flatMap((key) => key ?? []).filter((key) => PLAIN_NAME.test(textOf(key)));
  if (!keys.length) return { names: [], naming: "any" };
  const certainty = given.isInferred ? "any" : "given";
  return {
    names: keys.map(textOf),
    naming: own && !isConstructor ? "own" : certainty,
    nameOffset: excerpt.offsetOf(keys[0].start ?? 0),
    isProperty: !own && given.isProperty,
  };
}

/** What a function is stored in. The language names it after a variable or key; after `a.b = `, engines only guess. */
function targetOf(holder: Node | null): { key?: Node; isProperty?: boolean; isInferred?: boolean } {
  if (!holder) return {};
  if (holder.type === "VariableDeclarator") return { key: holder.id };
  if ("key" in holder) return "computed" in holder && holder.computed ? {} : { key: holder.key, isProperty: true };
  if (holder.type !== "AssignmentExpression" && holder.type !== "AssignmentPattern") return {};
  const { left } = holder;
  if (left.type !== "MemberExpression") return { key: left };
  return left.computed ? {} : { key: left.property, isProperty: true, isInferred: true };
}

function textOf(key: Node): string {
  if (key.type === "Identifier") return key.name;
  if (key.type === "PrivateName") return `#${key.id.name}`;
  return key.type === "StringLiteral" ? key.value : "";
}
