import { InputError } from "../util/input-error";
import { compareText } from "../util/paths";
import { listOf } from "../util/wording";
import type { Report } from "./types";

/** Gives the report of one of a build's targets. */
export type ReportLoader = (target: string) => Promise<Report>;

export const BROWSER_TARGET = "browser";
const MOST_NAMED = 10;

export const targetNamesOf = ({ targets }: Pick<Report, "targets">): string[] => targets.map(({ name }) => name);

export const listTargets = (names: readonly string[]): string => listOf(names.toSorted(compareText), MOST_NAMED);

/** Without `wanted`, it is the browser, or else the first by name. `owner` begins the sentence of a refusal. */
export function chooseTarget(names: readonly string[], wanted?: string, owner: string = "This build"): string {
  if (wanted === undefined) return names.includes(BROWSER_TARGET) ? BROWSER_TARGET : names.toSorted(compareText)[0];
  if (names.includes(wanted)) return wanted;
  throw new InputError(`${owner} has no target “${wanted}”. It has ${listTargets(names)}.`);
}

export const defaultTargetOf = (report: Pick<Report, "targets">): string => chooseTarget(targetNamesOf(report));

/** Which target of each build a comparison is of: the one wanted, else one that both have, else each one's default. */
export function pairTargets(
  base: readonly string[],
  head: readonly string[],
  wanted?: string,
): { base: string; head: string } {
  const shared = head.filter((name) => base.includes(name));
  const target = wanted ?? (shared.length ? chooseTarget(shared) : undefined);
  return { head: chooseTarget(head, target, "The later build"), base: chooseTarget(base, target, "The earlier build") };
}

/**
 * The baseline's target that one of a build's is measured against. Two builds with one target each are always compared,
 * as a change of tools can change the name that is inferred for it.
 */
export function counterpartOf(target: string, head: readonly string[], base: readonly string[]): string | undefined {
  if (base.includes(target)) return target;
  return head.length === 1 && base.length === 1 ? base[0] : undefined;
}
