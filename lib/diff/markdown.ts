import { describeSizes, METRIC_NAMES, sizeIn } from "../report/sizes";
import type { Finding, Report } from "../report/types";
import { formatBytes, formatDelta, listOf, plural, shorten } from "../util/wording";
import { type AcceptedBreach, NOISE_BYTES } from "./acceptance";
import { changeIn, changeOf } from "./changes";
import type { PolicyResult } from "./check-policy";
import type { Cause, Change, Changes, Diff } from "./types";
import { cachingNotes } from "./update-wording";
import { describeChange, describeEvent, formatCauseDelta, nameOfCause } from "./verdict";

/** How one of a build's targets did, in a sentence. */
export interface TargetVerdict {
  name: string;
  verdict: string;
  url?: string;
  hasGrown?: boolean;
}

export interface SummaryInput extends PolicyResult {
  title: string;
  commit?: string | null;
  accepted?: AcceptedBreach[];
  report: Report;
  diff: Diff | null;
  /** Which build it is compared with, and why. */
  baseline?: string;
  moreFindings?: Finding[];
  /** The build's targets beside that of `report`. */
  otherTargets?: TargetVerdict[];
  /** Addresses on the server. `compare` already has a query. */
  links?: { build: string; compare: string | null };
}

const MOST_ROWS = 6;
const MOST_ROUTES = 10;
const LONGEST_TEXT = 600;
const SHORT_COMMIT = /^([0-9a-f]{7})[0-9a-f]*$/;
const MARKS = { failed: "❌ ", grown: "🔺 " };

/**
 * Names come from the build, so nothing in them may become markup, a link, a mention or a quick action. The word joiner
 * is invisible, and keeps GitHub and GitLab from seeing an address or a reference.
 */
function escapeMarkdown(text: string): string {
  return shorten(text, LONGEST_TEXT)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\\`*_[\]|~$]/g, "\\$&")
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?<!&)[@#!]|:(?=\S)|(?<=www)\./gi, "$&\u2060");
}

const link = (text: string, url: string | null | undefined): string =>
  url
    ? `[${escapeMarkdown(text)}](${url.replace(/[()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)})`
    : escapeMarkdown(text);
const list = (items: string[]): string =>
  [...items.slice(0, MOST_ROWS), ...(items.length > MOST_ROWS ? [`and ${items.length - MOST_ROWS} more`] : [])]
    .map((item) => `- ${item}`)
    .join("\n");
const findingItem = ({ code, message }: Finding): string => `\`${code}\` ${escapeMarkdown(message)}`;

const changeCell = (change: Change): string => describeChange(change, "bytes").replace("<", "&lt;");

function table(heading: string[], rows: string[][], alignments: string): string {
  return [heading, [...alignments].map((side) => (side === "r" ? "--:" : "---")), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

/** In place of a diff's verdict, for a build with nothing to be compared with. */
export const plainVerdict = ({ totals, initial }: Report): string =>
  `${describeSizes(totals)} in all${initial ? `, of which ${describeSizes(initial)} loads at start` : ""}.`;

/** For a target that has a baseline with no such target. */
export const newTargetVerdict = (report: Report): string =>
  `${plainVerdict(report)} The baseline has no ${report.target} target to compare it with.`;

/** Whether the total, the initial load or any route is larger, by more than new hashes would make it. */
export function hasGrown(diff: Diff | null): boolean {
  if (!diff) return false;
  const sizes = [diff.totals, diff.initial, ...diff.entries.filter(({ status }) => status !== "added")];
  return sizes.some(
    (changes) =>
      changes &&
      changeIn(changes, diff.metric).delta > 0 &&
      Math.max(changes.bytes.delta, changes.gzip.delta) > NOISE_BYTES,
  );
}

function headingOf({ title, commit, report, diff, breaches, otherTargets = [] }: SummaryInput): string {
  let mark = "";
  if (breaches.length) mark = MARKS.failed;
  else if (hasGrown(diff) || otherTargets.some((target) => target.hasGrown)) mark = MARKS.grown;
  const subject = report.targets.length > 1 ? `${title} · ${report.target}` : title;
  const at = commit ? ` at ${commit.replace(SHORT_COMMIT, "$1")}` : "";
  return `### ${mark}${escapeMarkdown(subject + at)}`;
}

const acceptedItem = ({ message, acceptance: { by, reason } }: AcceptedBreach): string =>
  `${escapeMarkdown(message)} **Accepted by ${escapeMarkdown(by)}:** ${escapeMarkdown(reason)}`;

/** A summary that is short whatever the build, for a CI page or a pull request. */
export function summaryMarkdown(input: SummaryInput): string {
  const { report, diff, baseline, breaches, unchecked, links } = input;
  const { accepted = [], moreFindings = [], otherTargets = [] } = input;
  const section = (heading: string, items: string[]): string =>
    items.length ? `**${heading}**\n\n${list(items)}` : "";

  const footer = [
    links?.compare && link("Full comparison", links.compare),
    links && link("This build", links.build),
    baseline && escapeMarkdown(baseline),
  ];
  return [
    headingOf(input),
    `**${escapeMarkdown(diff?.verdict ?? (baseline ? newTargetVerdict : plainVerdict)(report))}**`,
    section(
      "Failed checks",
      breaches.map(({ message }) => escapeMarkdown(message)),
    ),
    breaches.length > 0 && links && `If this is intended, ${link("accept it", links.build)} and run the job again.`,
    section("Accepted", accepted.map(acceptedItem)),
    ...(diff ? [...diffTables(diff, links?.compare), routesTable(diff)] : []),
    section("Caching", diff ? cachingNotes(diff).map(escapeMarkdown) : []),
    section(
      "Other targets",
      otherTargets.map(
        (target) =>
          `${link(target.name, target.url)}: ${target.hasGrown ? MARKS.grown : ""}${escapeMarkdown(target.verdict)}`,
      ),
    ),
    section(
      diff ? "New findings" : "Findings",
      [...moreFindings, ...(diff?.findings.added ?? report.findings)]
        .filter(({ severity }) => severity !== "info")
        .map(findingItem),
    ),
    section(
      "Resolved",
      (diff?.findings.resolved ?? []).map(
        ({ code, package: name, module, file }) => `\`${code}\` ${escapeMarkdown(name ?? module ?? file ?? "")}`,
      ),
    ),
    section("Not checked", unchecked.map(escapeMarkdown)),
    footer.filter(Boolean).join(" · "),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function diffTables(diff: Diff, compare: string | null | undefined): string[] {
  const { metric } = diff;
  const unit = METRIC_NAMES[metric];
  const sizeRow = (name: string, changes: Changes): string[] => [
    name,
    formatBytes(changeIn(changes, metric).base),
    formatBytes(changeIn(changes, metric).head),
    changeCell(changeIn(changes, metric)),
  ];
  const moduleLink = (path: string): string =>
    link(path, compare && `${compare}&select=${encodeURIComponent(path.toWellFormed())}`);
  const causeRow = (cause: Cause): string[] => [
    cause.kind === "module"
      ? moduleLink(cause.name)
      : link(
          nameOfCause(cause),
          cause.kind !== "asset" && cause.kind !== "unattributed" && compare
            ? `${compare}&view=modules&q=${encodeURIComponent(cause.name.toWellFormed())}`
            : null,
        ),
    escapeMarkdown(describeEvent(cause)) +
      (cause.importers.length ? `, imported by ${listOf(cause.importers.map(moduleLink), 1)}` : ""),
    formatCauseDelta(cause, metric),
    ...(diff.initial ? [sizeIn(cause.initial, metric) ? formatDelta(sizeIn(cause.initial, metric)) : ""] : []),
  ];
  const sizes = [
    ...(diff.initial ? [sizeRow("Initial load", diff.initial)] : []),
    sizeRow("Total", diff.totals),
    ...(diff.updateCost.isDownloaded
      ? [["Update for a returning user", "", formatBytes(sizeIn(diff.updateCost, metric)), ""]]
      : []),
  ];
  return [
    table([unit, "Before", "After", "Change"], sizes, "lrrr"),
    diff.causes.length
      ? table(
          ["Cause", "What happened", "Total", ...(diff.initial ? ["Initial"] : [])],
          diff.causes.slice(0, MOST_ROWS).map(causeRow),
          diff.initial ? "llrr" : "llr",
        )
      : "",
  ];
}

/** The routes whose initial load changed, the largest change first. A build's only route is its initial load. */
function routesTable({ entries, metric }: Diff): string {
  const changed = entries
    .filter(({ bytes }) => bytes.delta !== 0)
    .sort((a, b) => Math.abs(changeIn(b, metric).delta) - Math.abs(changeIn(a, metric).delta));
  if (entries.length < 2 || !changed.length) return "";
  const rows = changed
    .slice(0, MOST_ROUTES)
    .map(({ name, status, [metric]: change = changeOf(0, 0) }) => [
      escapeMarkdown(name),
      status === "added" ? "new" : formatBytes(change.base),
      status === "removed" ? "removed" : formatBytes(change.head),
      changeCell(change),
    ]);
  const more = changed.length - rows.length;
  if (more) rows.push([`and ${plural(more, "more route")}`, "", "", ""]);
  return table(["Route", "Before", "After", "Change"], rows, "lrrr");
}
