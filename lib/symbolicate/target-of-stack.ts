import { type ReportLoader, targetNamesOf } from "../report/targets";
import type { Report } from "../report/types";
import { sumOf, unique } from "../util/collections";
import { isInputError } from "../util/input-error";
import { PathIndex } from "../util/path-index";
import { commonPrefixLength, percentDecode, withoutQuery } from "../util/paths";
import { bestFitOf, type StackFit } from "./best-fit";
import { platformOf } from "./device-platform";
import type { MetroFrame } from "./metro-protocol";
import { parseStack } from "./parse-stack";

type Stack = string | readonly MetroFrame[];

const UUIDS = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/gi;
const BETWEEN_WORDS = /[^a-z0-9]+/i;
const DEBUG_ID_SCORE = 1e9;
const NAME_SCORE = 0.5;

export const debugIdsIn = (stack: Stack): string[] => unique(JSON.stringify(stack).toLowerCase().match(UUIDS) ?? []);

/** The files that a stack's frames name, with forward slashes. */
export function filesIn(stack: Stack): string[] {
  const frames = typeof stack === "string" ? parseStack(stack) : stack;
  return unique(frames.flatMap(({ file }) => (file ? file.replaceAll("\\", "/") : [])));
}

/**
 * How surely some of `paths` are the files named. Any target may have an index.js, so a match counts by the square of
 * its segments: one `server/index.js` outweighs the `index.js` of several packages that are in no target.
 */
function fitOf(named: readonly string[], paths: readonly string[]): number {
  const index = new PathIndex(paths);
  const fromEnd = (path: string): string[] => path.split("/").reverse();
  return sumOf(named, (file) => {
    const path = index.resolve(file);
    return path ? commonPrefixLength(fromEnd(path), fromEnd(percentDecode(withoutQuery(file)))) ** 2 : 0;
  });
}

/** A device knows `index.android.bundle.hbc` by the name of the script that it was compiled from, so it has both. */
const pathsOf = (files: readonly { path: string }[]): string[] =>
  files.flatMap(({ path }) => (path.endsWith(".hbc") ? [path, path.slice(0, -".hbc".length)] : path));

/** The report of the target whose files a stack names. Where names do not tell, `fitIn` does, or else it is `first`. */
export async function reportOfStack(
  stack: Stack,
  first: Report,
  load: ReportLoader,
  fitIn?: (report: Report) => Promise<StackFit>,
): Promise<Report> {
  const others = targetNamesOf(first).filter((name) => name !== first.target);
  if (!others.length) return first;
  const named = filesIn(stack);
  const debugIds = new Set(debugIdsIn(stack));

  // The first report lists the other targets' files, which often spares making their reports.
  const elsewhere = first.leftOut.filter(({ kind }) => kind === "other-target");
  if (!debugIds.size && fitOf(named, pathsOf(first.files)) > fitOf(named, pathsOf(elsewhere))) return first;

  const reports = [first];
  for (const name of others) {
    // A target that cannot be analysed has no files to be named.
    reports.push(await load(name).catch((error: unknown) => (isInputError(error) ? first : Promise.reject(error))));
  }
  // A device may know a bundle by another name, as in index.android.bundle. That only settles a tie.
  const words = new Set(named.flatMap((file) => file.split(BETWEEN_WORDS)));
  const platform = platformOf(typeof stack === "string" ? stack : named.join("\n"));
  const scoreOf = ({ files, target }: Report): number => {
    const hasDebugId = files.some(({ debugId }) => debugId && debugIds.has(debugId.toLowerCase()));
    const isNamed = target.split("-")[0] === platform || words.has(target);
    return (hasDebugId ? DEBUG_ID_SCORE : 0) + fitOf(named, pathsOf(files)) + (isNamed ? NAME_SCORE : 0);
  };
  const highest = Math.max(...reports.map(scoreOf));
  const tied = unique(reports).filter((report) => scoreOf(report) === highest);
  return tied.length > 1 && fitIn ? (await bestFitOf(tied, fitIn)).best : tied[0];
}
