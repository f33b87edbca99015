import { type CheckedBuild, checkPolicy, type PolicyResult } from "../../diff/check-policy";
import { diff } from "../../diff/diff";
import {
  newTargetVerdict,
  plainVerdict,
  type SummaryInput,
  summaryMarkdown,
  type TargetVerdict,
} from "../../diff/markdown";
import type { Policy } from "../../diff/policy";
import type { ImportGraph } from "../../graph/import-graph";
import { ImportExplainer } from "../../graph/why";
import type { Report } from "../../report/types";
import { pack, unpack } from "./packing";

export interface PackedPair {
  base: Uint8Array | null;
  head: Uint8Array;
  /** The head's import graph. Without it, no importers are named. */
  imports: Uint8Array | null;
}

/** One target of a build that is summarised. */
export interface SummarisedTarget {
  name: string;
  url: string;
  /** Or else the reason why it has no report. */
  pair: PackedPair | string;
  /** There is a baseline, but it lacks this target. */
  isNew: boolean;
}

interface SummaryRequest {
  /** The one that leads comes first, and has a report. */
  targets: SummarisedTarget[];
  policy: Policy;
  heading: Pick<SummaryInput, "title" | "baseline" | "links" | "moreFindings">;
}

function open({ base, head, imports }: PackedPair): CheckedBuild {
  const report = unpack<Report>(head);
  const graph = imports && unpack<ImportGraph>(imports);
  return {
    report,
    diff: base && diff(unpack<Report>(base), report, graph),
    explainer: graph && new ImportExplainer(report, graph),
  };
}

/** The tasks that need reports but no files. */
export const reportTasks = {
  diff: (pair: PackedPair): Uint8Array => pack(open(pair).diff),

  summarize({
    targets,
    policy,
    heading,
  }: SummaryRequest): PolicyResult & { targets: Required<TargetVerdict>[]; markdown: string } {
    const builds: CheckedBuild[] = [];
    const verdicts = targets.map(({ name, url, pair, isNew }) => {
      if (typeof pair === "string") return { name, url, verdict: `It could not be analysed. ${pair}` };
      const build = open(pair);
      builds.push(build);
      return { name, url, verdict: build.diff?.verdict ?? (isNew ? newTargetVerdict : plainVerdict)(build.report) };
    });
    const [shown, ...others] = builds;
    const result = checkPolicy(policy, { ...shown, moreFindings: heading.moreFindings }, others);
    return {
      ...result,
      targets: verdicts,
      markdown: summaryMarkdown({ ...heading, ...shown, ...result, otherTargets: verdicts.slice(1) }),
    };
  },
};
