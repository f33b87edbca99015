import { BuildReader } from "../../analysis/build-reader";
import { budgetedTargets, type CheckedBuild, checkPolicy } from "../../diff/check-policy";
import { diff } from "../../diff/diff";
import { newTargetVerdict, summaryMarkdown } from "../../diff/markdown";
import type { Changes, Diff } from "../../diff/types";
import { describeCause, describeChange, formatCauseDelta } from "../../diff/verdict";
import { buildImportGraph } from "../../graph/build-graph";
import { ImportExplainer } from "../../graph/why";
import { nodeHost } from "../../node/host";
import { shortPathOf } from "../../report/package-path";
import { pairTargets, targetNamesOf } from "../../report/targets";
import type { Report } from "../../report/types";
import { formatBytes, formatDelta, plural } from "../../util/wording";
import { commentOnRequest } from "../ci/comment";
import { appendStepSummary } from "../ci/step-summary";
import { oneLine, print, printJson, printNote, styled, table } from "../io/output";
import { analyzeBuild, type AnalyzedBuild } from "./analyze-build";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { DEFAULT_ROWS, findingsText, moreRows, targetText } from "./report-text";

interface Options extends PolicyOptions {
  target?: string;
  json?: boolean;
  markdown?: boolean;
  comment?: boolean;
  all?: boolean;
}

/** One target of the head, against a report of the base if there is one. */
async function compare(base: Report | null, head: AnalyzedBuild, target: string): Promise<CheckedBuild> {
  const report = await head.reportOf(target);
  const graph = await buildImportGraph(new BuildReader(report, head.files, nodeHost));
  return { report, diff: base && diff(base, report, graph), explainer: new ImportExplainer(report, graph) };
}

export async function run(baseLocation: string, headLocation: string, options: Options): Promise<number> {
  const policy = (await readPolicy(options)) ?? {};
  const base = await analyzeBuild(baseLocation, { target: options.target });
  const head = await analyzeBuild(headLocation, { target: options.target });
  const [baseTargets, headTargets] = [targetNamesOf(base.report), targetNamesOf(head.report)];
  const pair = pairTargets(baseTargets, headTargets, options.target);
  if (pair.base !== pair.head)
    printNote(`The builds have no target in common, so ${pair.base} is compared with ${pair.head}.`);

  const report = await head.reportOf(pair.head);
  const graph = await buildImportGraph(new BuildReader(report, head.files, nodeHost));
  const result = diff(await base.reportOf(pair.base), report, graph);

  // A pull request hears of every target. Otherwise only those with a budget are worth the time.
  const isForRequest = (options.markdown || options.comment) && !options.target;
  const others: CheckedBuild[] = [];
  for (const target of isForRequest ? headTargets : budgetedTargets(policy, report)) {
    if (target === report.target) continue;
    others.push(await compare(baseTargets.includes(target) ? await base.reportOf(target) : null, head, target));
  }
  const checked = checkPolicy(policy, { report, diff: result, explainer: new ImportExplainer(report, graph) }, others);
  const otherTargets = others.map((other) => ({
    name: other.report.target,
    verdict: other.diff?.verdict ?? newTargetVerdict(other.report),
  }));
  const markdown = summaryMarkdown({ title: "Bundle size", report, diff: result, otherTargets, ...checked });

  if (options.json) printJson(result);
  else if (options.markdown) print(markdown);
  else
    print([targetText(report), diffText(result, options.all ? Infinity : DEFAULT_ROWS)].filter(Boolean).join("\n\n"));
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
        formatCauseDelta(cause, metric),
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
        file.asset ? shortPathOf(file.asset) : (file.head ?? file.base ?? ""),
      ]),
    ),
    findings.added.length ? `New findings\n${findingsText(findings.added, most)}` : "",
    findings.resolved.length ? `Resolved findings\n${findingsText(findings.resolved, most)}` : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}
