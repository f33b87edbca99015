import type { Value } from "../federation/value";

/** A range is any of several lists of comparators, all of which must hold. */
type Alternatives = string[][];

const [NOT, OR, AND] = [0, 1, 2];
const MOST_ALTERNATIVES = 64;
const MOST_DEPTH = 4;

/**
 * The text of a range that webpack has compiled. `[1, 18, 2, 0]` is `^18.2.0`: the first number counts the parts that
 * are fixed. With a hole there, the rest is a formula in postfix notation. Undefined for anything else.
 */
export function rangeText(range: Value): string | undefined {
  return alternativesOf(range, MOST_DEPTH)
    ?.map((comparators) => withoutNegation(comparators).toReversed().join(" "))
    .toReversed()
    .join(" || ");
}

function alternativesOf(range: Value, depth: number): Alternatives | undefined {
  const [head, ...rest] = range.items;
  if (!head || !depth) return undefined;
  if (head.number !== undefined) return [[comparatorOf(head.number, rest)]];

  const stack: (Alternatives | undefined)[] = [];
  for (const item of rest) {
    if (item.isArray) stack.push(alternativesOf(item, depth - 1));
    else if (item.number === NOT) stack.push(stack.pop()?.map((list) => list.map((comparator) => `!${comparator}`)));
    else {
      const [second, first] = [stack.pop(), stack.pop()];
      if (!first || !second || first.length * second.length > MOST_ALTERNATIVES) return undefined;
      if (item.number === OR) stack.push(either(first, second));
      if (item.number === AND) stack.push(first.flatMap((one) => second.map((other) => [...one, ...other])));
    }
  }
  return stack.pop();
}

const OPERATORS = new Map([
  [-1, "<"],
  [0, ">="],
  [1, "^"],
  [2, "~"],
]);

function comparatorOf(fixedCount: number, parts: Value[]): string {
  if (!parts.length) return "*";
  // A hole stands for the dash before a prerelease.
  const dash = parts.findIndex((part) => part.id === undefined);
  const dotted = (some: Value[]): string => some.map((part) => part.id).join(".");
  const version = dash < 0 ? dotted(parts) : `${dotted(parts.slice(0, dash))}-${dotted(parts.slice(dash + 1))}`;
  // With its major version alone fixed, `0.5.0` is any later 0.x, which a caret would narrow.
  if (fixedCount === 1 && parts.length > 1 && parts[0].number === 0) return `>=${version} <1`;
  return (OPERATORS.get(fixedCount) ?? "") + version;
}

const versionIn = (comparator: string): string => comparator.replace(/^[!<>=^~]+/, "");

/** `<=2.5.0` is compiled to "exactly 2.5.0, or below it". */
function either(first: Alternatives, second: Alternatives): Alternatives {
  const [exact, below] = [first.flat(), second.flat()];
  const isAtMost = exact.length === 1 && below.length === 1 && below[0] === `<${versionIn(exact[0])}`;
  const isExact = exact[0] === versionIn(exact[0]) || exact[0].split(".").length < 3;
  return isAtMost && isExact && !/^[<>!]/.test(exact[0]) ? [[`<=${versionIn(exact[0])}`]] : [...first, ...second];
}

/** `>2.5.0` is compiled to "not 2.5.0, and at least that". */
function withoutNegation(comparators: string[]): string[] {
  const excluded = comparators.filter((comparator) => comparator.startsWith("!")).map(versionIn);
  return comparators.flatMap((comparator) => {
    const version = versionIn(comparator);
    if (!excluded.includes(version) || !comparators.includes(`>=${version}`)) return comparator;
    if (comparator.startsWith("!")) return [];
    return comparator === `>=${version}` ? `>${version}` : comparator;
  });
}
