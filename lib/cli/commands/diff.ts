import { checkPolicy } from "../../diff/check-policy";
import { diff } from "../../diff/diff";
import { summaryMarkdown } from "../../diff/markdown";
import type { Changes, Diff } from "../../diff/types";
import { describeCause, describeChange } from "../../diff/verdict";
import { buildImportGraph } from "../../graph/build-graph";
import { ImportExplainer } from "../../graph/why";
import { formatBytes, formatDelta, plural } from "../../util/wording";
import { commentOnRequest } from "../ci/comment";
import { appendStepSummary } from "../ci/step-summary";
import { oneLine, print, printJson, styled, table } from "../io/output";
import { analyzeBuild, openBuild } from "./analyze-build";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { DEFAULT_ROWS, findingsText, moreRows } from "./report-text";

interface Options extends PolicyOptions {
  json?: boolean;
  markdown?: boolean;
  comment?: boolean;
  all?: boolean;
}

export async function run(baseLocation: string, headLocation: string, options: Options): Promise<number> {
  const policy = await readPolicy(options);
  const base = await analyzeBuild(baseLocation);
  const head = await openBuild(headLocation);
  const { report } = head;
  const graph = await buildImportGraph(head);
  const result = diff(base.report, report, graph);
  const checked = checkPolicy(policy ?? {}, { report, diff: result, explainer: new ImportExplainer(report, graph) });
  const markdown = summaryMarkdown({ title: "Bundle size", report, diff: result, ...checked });

  if (options.json) printJson(result);
  else print(options.markdown ? markdown : diffText(result, options.all ? Infinity : DEFAULT_ROWS));
  // With --markdown, the caller is sending the summary somewhere itself.
  if (!options.markdown) await appendStepSummary(markdown);
  if (options.comment) await commentOnRequest(`diff ${headLocation}`, markdown);
  return concludeWith(checked);
}

function diffText(
  { verdict, metric, totals, initial, updateCost, causes, files, findings }: Diff,
  most: number,
): string {
  const sizeRow = (name: string, changes: Changes): string[] => [
    name,
    formatBytes(changes[metric].base),
    formatBytes(changes[metric].head),
    describeChange(changes[metric], "bytes"),
  ];
  const changed = files.filter(({ status }) => status !== "unchanged");
  const section = (alignments: string, heading: string[], rows: string[][]): string =>
    rows.length ? table(alignments, [heading, ...rows.slice(0, most)]) + moreRows(rows.length, most) : "";
  return [
    styled("bold", oneLine(verdict)),
    section(
      "lrrl",
      [metric === "gzip" ? "Gzip" : "Size", "Before", "After", "Change"],
      [...(initial ? [sizeRow("Initial load", initial)] : []), sizeRow("Total", totals)],
    ),
    `A returning user downloads ${formatBytes(updateCost[metric])} again, in ${plural(updateCost.files, "file")}.`,
    section(
      "rrl",
      ["Total", "Initial", "Cause"],
      causes.map((cause) => [
        formatDelta(cause[metric].delta),
        cause.initial[metric] ? formatDelta(cause.initial[metric]) : "",
        `${cause.name} ${describeCause(cause)}`,
      ]),
    ),
    section(
      "rll",
      ["Change", "Status", "File"],
      changed.map((file) => [
        formatDelta(file[metric].delta),
        file.splitFrom ? "split off" : file.mergedInto ? "merged" : file.status,
        file.head ?? file.base ?? "",
      ]),
    ),
    findings.added.length ? `New findings\n${findingsText(findings.added, most)}` : "",
    findings.resolved.length ? `Resolved findings\n${findingsText(findings.resolved, most)}` : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}
