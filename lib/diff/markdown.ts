import { describeSizes } from "../report/sizes";
import type { Finding, Report } from "../report/types";
import { formatBytes, formatDelta, listOf, shorten } from "../util/wording";
import type { PolicyResult } from "./check-policy";
import type { Cause, Changes, Diff } from "./types";
import { describeChange, describeEvent, formatCauseDelta } from "./verdict";

/** How one of a build's targets did, in a sentence. */
export interface TargetVerdict {
  name: string;
  verdict: string;
  url?: string;
}

export interface SummaryInput extends PolicyResult {
  title: string;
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
const LONGEST_TEXT = 600;

/**
 * Names come from the build, so nothing in them may become markup, a link, a mention or a quick action. The word joiner
 * is invisible, and keeps GitHub and GitLab from seeing an address or a reference.
 */
export function escapeMarkdown(text: string): string {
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

/** A summary that is short whatever the build, for a CI page or a pull request. */
export function summaryMarkdown({
  title,
  report,
  diff,
  baseline,
  breaches,
  unchecked,
  moreFindings = [],
  otherTargets = [],
  links,
}: SummaryInput): string {
  const section = (heading: string, items: string[]): string =>
    items.length ? `**${heading}**\n\n${list(items)}` : "";

  const footer = [
    links?.compare && link("Full comparison", links.compare),
    links && link("This build", links.build),
    baseline && escapeMarkdown(baseline),
  ];
  return [
    `### ${breaches.length ? "❌ " : ""}${escapeMarkdown(report.targets.length > 1 ? `${title} · ${report.target}` : title)}`,
    `**${escapeMarkdown(diff?.verdict ?? (baseline ? newTargetVerdict : plainVerdict)(report))}**`,
    section(
      "Failed checks",
      breaches.map(({ message }) => escapeMarkdown(message)),
    ),
    ...(diff ? diffTables(diff, links?.compare) : []),
    section(
      "Other targets",
      otherTargets.map(({ name, verdict, url }) => `${link(name, url)}: ${escapeMarkdown(verdict)}`),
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
  const unit = metric === "gzip" ? "Gzip" : "Size";
  const sizeRow = (name: string, changes: Changes): string[] => [
    name,
    formatBytes(changes[metric].base),
    formatBytes(changes[metric].head),
    describeChange(changes[metric], "bytes").replace("<", "&lt;"),
  ];
  const moduleLink = (path: string): string =>
    link(path, compare && `${compare}&select=${encodeURIComponent(path.toWellFormed())}`);
  const causeRow = (cause: Cause): string[] => [
    cause.kind === "module"
      ? moduleLink(cause.name)
      : link(
          cause.name,
          cause.kind !== "asset" && cause.kind !== "unattributed" && compare
            ? `${compare}&view=modules&q=${encodeURIComponent(cause.name.toWellFormed())}`
            : null,
        ),
    escapeMarkdown(describeEvent(cause)) +
      (cause.importers.length ? `, imported by ${listOf(cause.importers.map(moduleLink), 1)}` : ""),
    formatCauseDelta(cause, metric),
    ...(diff.initial ? [cause.initial[metric] ? formatDelta(cause.initial[metric]) : ""] : []),
  ];
  const sizes = [
    ...(diff.initial ? [sizeRow("Initial load", diff.initial)] : []),
    sizeRow("Total", diff.totals),
    ["Update for a returning user", "", formatBytes(diff.updateCost[metric]), ""],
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
