// Finds what bundlers make of JSON and text files: constants that hold no code.
import { decodeUtf8, hasTextAt } from "../sourcemap/encoding";
import { sumOf } from "../util/collections";
import type { ScriptTokens } from "./script-tokens";

/** `structure` is an object or array, `json` a call of `JSON.parse`, and `url` a string that starts with `data:`. */
export type DataForm = "structure" | "json" | "text" | "url";

/** One constant, or several that make up one value, as in `const a="x",b=[1],all={a,b};`. */
export interface DataLiteral {
  start: number;
  end: number;
  form: DataForm;
  /** It is the value of a variable or of a module's exports, and does not stand in the middle of an expression. */
  isDeclared: boolean;
  variables: string[];
}

interface Value {
  form: DataForm;
  /** The token after it. */
  next: number;
  refers: string[];
  /** It may list the values of several modules: `export{a as b}`, or `{"./a.json":a,"./b.json":b}`. */
  isListing: boolean;
}

type Constant = DataLiteral & Value;

const CONSTANT_WORDS = ["null", "true", "false", "undefined", "NaN", "Infinity", "void"];
const DECLARING_WORDS = ["const", "let", "var"];
/** What a value begins with, unless it is assigned. The J is that of `JSON.parse`. */
const VALUE_INITIALS = "\"'`{[J";
const PATH_KEY = /^.\.{0,2}\/.*\.\w+.$/;
// What may stand between the parts of one value: a short wrapper, or a list of variables that are assigned later.
const LONGEST_WRAPPER = 100;
const LEAST_DENSITY = 0.7;
const LONGEST_CALLEE = 12;
const VARIABLE_LIST = /^[\w$\s,;=>(){}]*$/;

export function findDataLiterals(tokens: ScriptTokens): DataLiteral[] {
  const constants: Constant[] = [];
  // Brackets that hold code. Constants may stand inside them, and no token is read more than twice.
  const aroundCode = new Set<number>();
  for (let index = 0; index < tokens.count;) {
    const mayBeValue =
      VALUE_INITIALS.includes(tokens.initial(index)) || (index > 0 && tokens.initial(index - 1) === "=");
    const value = !mayBeValue || aroundCode.has(index) ? null : readValue(tokens, index, aroundCode);
    if (value) constants.push(withDeclaration(tokens, index, value));
    index = value?.next ?? index + 1;
  }
  return splitAtCode(constants, tokens.bytes).flatMap(joinParts);
}

const plain = (form: DataForm, next: number): Value => ({ form, next, refers: [], isListing: false });

function readValue(tokens: ScriptTokens, index: number, aroundCode: Set<number>): Value | null {
  const kind = tokens.kind(index);
  if (kind === "string")
    return plain(hasTextAt(tokens.bytes, tokens.start(index) + 1, "data:") ? "url" : "text", index + 1);
  if (tokens.isSign(index, "{[")) return readStructure(tokens, index, aroundCode);
  const isParsed = tokens.kind(index + 4) === "string" && tokens.spell(index, "JSON", ".", "parse", "(");
  if (isParsed && tokens.isSign(index + 5, ")")) return plain("json", index + 6);
  if (!tokens.isSign(index - 1, "=")) return null;
  const last = tokens.isSign(index, "!-") ? index + 1 : index;
  const isScalar = tokens.kind(last) === "number" || tokens.isAnyOf(last, CONSTANT_WORDS);
  // As in 1e-7.
  const exponent = tokens.isSign(last + 1, "-+") && tokens.kind(last + 2) === "number" ? 2 : 0;
  return isScalar ? plain("structure", last + 1 + exponent) : null;
}

function readStructure(tokens: ScriptTokens, first: number, aroundCode: Set<number>): Value | null {
  const refers: string[] = [];
  const isExportList = tokens.spell(first - 1, "export");
  const hasPathKeys =
    tokens.kind(first + 1) === "string" && tokens.isSign(first + 2, ":") && PATH_KEY.test(tokens.text(first + 1));
  const open: number[] = [];
  for (let index = first; index < tokens.count; index++) {
    const kind = tokens.kind(index);
    if (kind === "string" || kind === "number" || tokens.isSign(index, ",:!-+/")) continue;
    if (tokens.isSign(index, "{[")) open.push(index);
    else if (tokens.isSign(index, "}]")) {
      open.pop();
      if (!open.length) return { form: "structure", next: index + 1, refers, isListing: isExportList || hasPathKeys };
    } else if (kind === "name") {
      if (tokens.isSign(index + 1, ":") || tokens.isAnyOf(index, CONSTANT_WORDS)) continue;
      const isRenamed = isExportList && tokens.spell(index + 1, "as");
      // Only the object that gathers named exports refers to variables. `[a]` may be an index.
      const isGathered = open.length === 1 && tokens.isSign(first, "{") && tokens.isSign(index + 1, ",}");
      if (!isRenamed && !isGathered) break;
      refers.push(tokens.text(index));
      if (isRenamed) index += 2;
    } else if (tokens.isSign(index - 1, ":") && tokens.spell(index, "(", ")", "=", ">")) {
      // The getters of a namespace object: `{name:()=>a}`.
      if (tokens.kind(index + 4) !== "name") break;
      index += 3;
    } else break;
  }
  for (const bracket of open) aroundCode.add(bracket);
  return null;
}

/** Takes in `const a=` or `module.exports=` before a value, and the comma or semicolon after it. */
function withDeclaration(tokens: ScriptTokens, index: number, { form, next, refers, isListing }: Value): Constant {
  const constant = (first: number, last: number, isDeclared: boolean, variable?: number): Constant => {
    const variables = variable === undefined ? [] : [tokens.text(variable)];
    return { start: tokens.start(first), end: tokens.end(last), form, isDeclared, variables, next, refers, isListing };
  };
  const holder = refers.length && !isListing ? holderOfNamespace(tokens, index) : null;
  if (holder !== null) return constant(holder, next - 1, false, holder);

  const last = tokens.isSign(next, ",;") ? next : next - 1;
  const isAssigned = tokens.isSign(index - 1, "=") && tokens.kind(index - 2) === "name";
  const isWholeValue = !tokens.isSign(next, ".[(+*?|&");
  if (!isAssigned || !isWholeValue) return constant(index, isListing ? last : next - 1, false);
  if (tokens.isSign(index - 3, ".")) {
    const isExports = tokens.spell(index - 2, "exports") && tokens.kind(index - 4) === "name";
    return isExports ? constant(index - 4, last, true) : constant(index, next - 1, false);
  }
  const hasKeyword = tokens.isAnyOf(index - 3, DECLARING_WORDS);
  return constant(hasKeyword ? index - 3 : index - 2, last, true, index - 2);
}

/** A namespace object is passed to a helper: the token of `a` in `a=Object.freeze(Object.defineProperty({…`. */
function holderOfNamespace(tokens: ScriptTokens, index: number): number | null {
  if (!tokens.isSign(index - 1, "(")) return null;
  let at = index - 1;
  while (index - at < LONGEST_CALLEE && (tokens.kind(at) === "name" || tokens.isSign(at, ".("))) at--;
  return tokens.isSign(at, "=") && tokens.kind(at - 1) === "name" ? at - 1 : null;
}

function splitAtCode(constants: Constant[], bytes: Uint8Array): Constant[][] {
  const runs: Constant[][] = [];
  constants.forEach((constant, index) => {
    const between = bytes.subarray(constants[index - 1]?.end, constant.start);
    const isJoined = index > 0 && (between.length <= LONGEST_WRAPPER || VARIABLE_LIST.test(decodeUtf8(between)));
    if (isJoined) runs[runs.length - 1].push(constant);
    else runs.push([constant]);
  });
  return runs;
}

/** A constant is one with those that it refers to. One that refers to anything else is code. */
function joinParts(run: Constant[]): DataLiteral[] {
  const places = new Map(run.flatMap(({ variables }, place) => variables.map((name) => [name, place] as const)));
  const isData = run.map(({ refers }) => refers.every((name) => places.has(name)));
  const extentOf = ({ refers }: Constant): number[] => {
    const referred = refers.map((name) => places.get(name) ?? 0).sort((a, b) => a - b);
    return [referred[0], referred[referred.length - 1]];
  };

  // For each constant, the last one that it is joined with.
  const reach = run.map((_, place) => place);
  run.forEach((constant, place) => {
    if (!isData[place] || !constant.refers.length) return;
    const [first, last] = extentOf(constant);
    // A listing joins only a single module that stands right before it.
    if (constant.isListing && (reach[first] < Math.max(last, place - 1) || last > place)) isData[place] = false;
    else reach[Math.min(first, place)] = Math.max(reach[Math.min(first, place)], last, place);
  });

  const literals: DataLiteral[] = [];
  for (let first = 0, last = 0; first < run.length; first = ++last) {
    for (let place = first; place <= last; place++) last = Math.max(last, reach[place]);
    if (first === last && !isData[first]) continue;
    const parts = run.slice(first, last + 1);
    // Minified code uses few names, so its small constants can seem to refer to each other.
    if (sumOf(parts, ({ start, end }) => end - start) < (run[last].end - run[first].start) * LEAST_DENSITY) continue;
    literals.push({
      start: run[first].start,
      end: run[last].end,
      form: first === last ? run[first].form : "structure",
      isDeclared: parts.some((part) => part.isDeclared),
      variables: parts.flatMap((part) => part.variables),
    });
  }
  return literals;
}

/** Where the statement or declarator ends in which the tokens begin, with the brackets that close after it. */
export function endOfFirstStatement(tokens: ScriptTokens): number {
  let depth = 0;
  for (let index = 0; index < tokens.count; index++) {
    if (tokens.isSign(index, "{[(")) depth++;
    else if (tokens.isSign(index, "}])")) depth = Math.max(0, depth - 1);
    const isLast = tokens.isSign(index, ",;") || (tokens.isSign(index, "}") && tokens.kind(index + 1) === "name");
    if (isLast && !depth) return tokens.end(index);
  }
  return tokens.bytes.length;
}
