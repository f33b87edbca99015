import path from "node:path";
import { BuildReader } from "../../analysis/build-reader";
import { hasBrotliBudget } from "../../diff/brotli-budget";
import { budgetedTargets, type CheckedBuild, checkPolicy } from "../../diff/check-policy";
import { diff, ledByBrotli } from "../../diff/diff";
import { hasGrown, newTargetVerdict, summaryMarkdown } from "../../diff/markdown";
import { buildImportGraph } from "../../graph/build-graph";
import { ImportExplainer } from "../../graph/why";
import { nodeHost } from "../../node/host";
import { pairTargets, targetNamesOf } from "../../report/targets";
import type { Report } from "../../report/types";
import { commentOnRequest } from "../ci/comment";
import { type CiFlags, readCiContext } from "../ci/context";
import { appendStepSummary } from "../ci/step-summary";
import { readRun } from "../ci/systems";
import { print, printJson, printNote } from "../io/output";
import { analyzeBuild, type AnalyzedBuild } from "./analyze-build";
import { diffText } from "./diff-text";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { DEFAULT_ROWS, targetText } from "./report-text";

interface Options extends PolicyOptions, Pick<CiFlags, "commit" | "pullRequest"> {
  html?: string;
  target?: string;
  brotli?: boolean;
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

/** The ends of two paths, from the last part in which they differ: `v1/dist` and `v2/dist`. */
function namesOf(...locations: [string, string]): string[] {
  const [base, head] = locations.map((location) => path.resolve(location).split(path.sep));
  let length = 1;
  while (length < base.length && base.at(-length) === head.at(-length)) length++;
  return [base, head].map((parts) => parts.slice(length < base.length ? -length : -1).join("/"));
}

export async function run(baseLocation: string, headLocation: string, options: Options): Promise<number> {
  const policy = (await readPolicy(options)) ?? {};
  const brotli = options.brotli || hasBrotliBudget(policy);
  const base = await analyzeBuild(baseLocation, { target: options.target, brotli });
  const head = await analyzeBuild(headLocation, { target: options.target, brotli });
  const [baseTargets, headTargets] = [targetNamesOf(base.report), targetNamesOf(head.report)];
  const pair = pairTargets(baseTargets, headTargets, options.target);
  if (pair.base !== pair.head)
    printNote(`The builds have no target in common, so ${pair.base} is compared with ${pair.head}.`);

  const report = await head.reportOf(pair.head);
  const graph = await buildImportGraph(new BuildReader(report, head.files, nodeHost));
  const compared = diff(await base.reportOf(pair.base), report, graph);
  const result = options.brotli ? ledByBrotli(compared) : compared;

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
    hasGrown: hasGrown(other.diff),
  }));
  // Outside CI the checkout's commit need not be what either build was made from.
  const isInCi = options.comment || Boolean(readRun(process.env).commit);
  const { commit, pullRequest } = isInCi ? readCiContext(process.env, options) : options;
  const markdown = summaryMarkdown({ title: "Bundle size", commit, report, diff: result, otherTargets, ...checked });

  if (options.html) {
    const { writeComparisonHtml } = await import("./write-html");
    const [baseName, headName] = namesOf(baseLocation, headLocation);
    await writeComparisonHtml(options.html, {
      base: { name: baseName, report: await base.reportOf(pair.base) },
      head: { name: headName, report, imports: graph },
      checked,
    });
  }
  if (options.json) printJson(result);
  else if (options.markdown) print(markdown);
  else
    print([targetText(report), diffText(result, options.all ? Infinity : DEFAULT_ROWS)].filter(Boolean).join("\n\n"));
  // With --markdown, the caller is sending the summary somewhere itself.
  if (!options.markdown) await appendStepSummary(markdown);
  if (options.comment) await commentOnRequest(pullRequest, `diff ${headLocation}`, markdown);
  return concludeWith(checked);
}
