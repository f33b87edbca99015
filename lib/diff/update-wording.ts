// The update cost in words, the same in the terminal, in Markdown and on the page.
import { describeChunk } from "../report/chunk-name";
import { describeSize, sizeIn } from "../report/sizes";
import type { Metric } from "../report/types";
import { formatShare, listOf, plural } from "../util/wording";
import type { Diff, FileDiff, UpdateCause, UpdateCost } from "./types";

const NOTABLE_CASCADE = 0.1;

export const UPDATE_EVENTS: Record<UpdateCause["change"], string> = {
  edited: "was edited",
  added: "is new",
  removed: "was removed",
  changed: "changed",
  moved: "moved between chunks",
  renamed: "has a new name for the same content",
};

export const describeUpdateCause = ({ name, label, change }: UpdateCause): string =>
  `${describeChunk({ path: name, label })} ${UPDATE_EVENTS[change]}`;

export const describeFileRow = ({ base, head, label }: FileDiff): string =>
  describeChunk({ path: head ?? base ?? "", label });

/** The rows of some of the head's files, in the order given. */
export function rowsOf({ files }: Pick<Diff, "files">, paths: readonly string[]): FileDiff[] {
  const rows = new Map(files.map((row) => [row.head, row]));
  return paths.flatMap((path) => rows.get(path) ?? []);
}

/** " because src/help.js was edited", or nothing if no cause is known. */
export function becauseOf({ causes: [first, ...others] }: UpdateCost): string {
  if (!first) return "";
  return ` because ${describeUpdateCause(first)}${others.length ? `, and of ${plural(others.length, "more change")}` : ""}`;
}

/** Empty if no file differs only in hashed names. */
export function describeCascade(cost: UpdateCost, metric: Metric): string {
  const { renamedOnly, cascade } = cost;
  if (!renamedOnly.length) return "";
  const share = formatShare(sizeIn(cascade, metric), sizeIn(cost, metric));
  const files = plural(renamedOnly.length, "file differs", "files differ");
  return `${files} only in the hashed names of others: ${describeSize(cascade, metric)}, or ${share} of the update.`;
}

/** Empty if there are none. */
export function describeSameSources(diff: Pick<Diff, "files" | "updateCost">): string {
  const names = rowsOf(diff, diff.updateCost.sameSources).map(describeFileRow);
  if (!names.length) return "";
  return `${listOf(names, 2)} changed though no source in ${names.length > 1 ? "them" : "it"} did. Module ids, minified names, tree shaking or a constant such as the build time can do that.`;
}

/** The causes, the cascade and its cure, as sentences that each start with a space. */
export function explainUpdate(cost: UpdateCost, metric: Metric): string {
  const causes = cost.causes.length ? `${listOf(cost.causes.map(describeUpdateCause), 2)}.` : "";
  return [causes, describeCascade(cost, metric), cost.cure].map((text) => (text ? ` ${text}` : "")).join("");
}

/** For a pull request, which hears of a cascade only if that is a real part of the update. */
export function cachingNotes(diff: Diff): string[] {
  const { updateCost: cost, metric } = diff;
  if (!cost.renamedOnly.length || cost.cascade.bytes < cost.bytes * NOTABLE_CASCADE) return [];
  const renamed = listOf(rowsOf(diff, cost.renamedOnly).map(describeFileRow));
  return [
    ...(cost.causes.length ? [`${listOf(cost.causes.map(describeUpdateCause))}.`] : []),
    `${describeCascade(cost, metric)} ${renamed}.`,
    ...(cost.cure ? [cost.cure] : []),
  ];
}
