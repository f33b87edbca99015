// Each runtime has its own test of a version against a range, and neither is npm's.
import Range from "semver/classes/range.js";
import type SemVer from "semver/classes/semver.js";
import parse from "semver/functions/parse.js";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";

/** `1.0.0 - 2.0.0` */
const HYPHEN_RANGE = /^(\S+)\s+-\s+(\S+)$/;
const SPACE_AFTER_OPERATOR = /([<>=^~])\s+/g;

/**
 * webpack tests each comparator by itself, so a prerelease must be named in every one: `>=2.0.0-rc.1 <3.0.0` does not
 * admit 2.0.0-rc.2. What is no range, such as `workspace:*`, admits nothing.
 */
export function satisfiesInWebpack(version: string, range: string): boolean {
  return range.split("||").some((alternative) => {
    const text = alternative.trim().replace(HYPHEN_RANGE, ">=$1 <=$2").replace(SPACE_AFTER_OPERATOR, "$1");
    return text.split(/\s+/).every((comparator) => {
      if (comparator.startsWith("!")) return !satisfies(version, comparator.slice(1));
      return satisfies(version, comparator);
    });
  });
}

export const isLowerInWebpack = (a: string, b: string): boolean => {
  const [first, second] = [a, b].map((version) => parse(version, true));
  return first && second ? first.compare(second) < 0 : first === null && second !== null;
};

/**
 * The federation runtime treats a prerelease as any other version, so `^1.0.0` admits 1.1.0-beta.1. What is no range
 * admits nothing, and before `||` was understood, neither did a range that had it.
 */
export function satisfiesInRuntime(version: string, range: string, knowsOr: boolean = true): boolean {
  const parsed = parse(version);
  if (!parsed || (!knowsOr && range.includes("||"))) return false;
  return range.split("||").some((alternative) => {
    if (validRange(alternative) === null) return false;
    const [comparators] = new Range(alternative).set;
    // It drops ">=0.0.0" as saying nothing, and then takes an empty list to admit nothing.
    if (knowsOr && alternative.includes(">=") && comparators.every(({ value }) => value === "")) return false;
    return comparators.every(
      ({ value, operator, semver }) => value === "" || holds(compareInRuntime(parsed, semver), operator),
    );
  });
}

function holds(order: number, operator: string): boolean {
  if (order === 0) return operator === "" || operator.includes("=");
  return operator.startsWith(order < 0 ? "<" : ">");
}

/** As semver, except that of two prereleases that start alike, the shorter is the later. */
function compareInRuntime(a: SemVer, b: SemVer): number {
  const shared = Math.min(a.prerelease.length, b.prerelease.length);
  const startsAlike = shared > 0 && a.prerelease.slice(0, shared).every((part, index) => part === b.prerelease[index]);
  return a.compareMain(b) || (startsAlike ? b.prerelease.length - a.prerelease.length : a.comparePre(b));
}

/** The runtime asks whether the one is in the range "<= the other". A copy of no known version has "0". */
export const yieldsInRuntime = (a: string, b: string): boolean => a === "0" || satisfiesInRuntime(a, `<=${b}`);
