// The arguments and flags that several commands take.
import { InvalidArgumentError } from "commander";
import { mapLimitsOf } from "../../node/environment";
import { setMapLimits } from "../../sourcemap/limits";
import { EXIT } from "../io/output";

export const BUILD = "a folder, an archive, or one bundle or map";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
export const THROUGH = [
  "--through <map>",
  "the map of the step before; repeat it for a longer chain",
  collect,
] as const;

export const TARGET = [
  "--target <name>",
  "which of the build's targets, such as server or ios (default: browser, or else the first by name)",
] as const;

export const CONFIG = [
  "--config <file>",
  "budgets and banned packages (default: chunkscope.config.json, if it exists)",
] as const;
export const FAIL_ON = [
  "--fail-on <codes>",
  "exit 1 on these findings; comma-separated codes, or error or warning",
  collect,
] as const;
export const COMMENT = ["--comment", "keep the summary in one comment on the pull or merge request"] as const;

export const PULL_REQUEST = [
  "--pull-request <number>",
  "the pull or merge request (default: from the CI system)",
  // An empty value is what a script's unset variable gives.
  (text: string): number | undefined => (text === "" ? undefined : wholeNumber(2 ** 31 - 1)(text)),
] as const;

export function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most)
      throw new InvalidArgumentError(`It must be a number from 0 to ${most}.`);
    return Number(text);
  };
}

/** An action that loads its command first, and takes the exit status from it. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<{ run(...args: Args): Promise<number | void> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    setMapLimits(mapLimitsOf(process.env));
    process.exitCode = (await (await load()).run(...args)) ?? EXIT.done;
  };
}
