import { checkPolicy, type PolicyResult } from "../../diff/check-policy";
import { diff } from "../../diff/diff";
import { plainVerdict, type SummaryInput, summaryMarkdown } from "../../diff/markdown";
import type { Policy } from "../../diff/policy";
import type { Diff } from "../../diff/types";
import type { ImportGraph } from "../../graph/import-graph";
import { ImportExplainer, type Why } from "../../graph/why";
import type { Report } from "../../report/types";
import { pack, unpack } from "./packing";

export interface PackedPair {
  base: Uint8Array | null;
  head: Uint8Array;
  /** The head's import graph. */
  imports: Uint8Array;
}

type Heading = Pick<SummaryInput, "title" | "baseline" | "links" | "moreFindings">;

function open({ base, head, imports }: PackedPair): { report: Report; diff: Diff | null; explainer: ImportExplainer } {
  const [report, graph] = [unpack<Report>(head), unpack<ImportGraph>(imports)];
  return {
    report,
    diff: base && diff(unpack<Report>(base), report, graph),
    explainer: new ImportExplainer(report, graph),
  };
}

/** The tasks that need reports but no files. */
export const reportTasks = {
  diff: (pair: PackedPair): Uint8Array => pack(open(pair).diff),

  why: ({ target, ...pair }: PackedPair & { target: string }): Why => open(pair).explainer.why(target),

  summarize({
    policy,
    heading,
    ...pair
  }: PackedPair & { policy: Policy; heading: Heading }): PolicyResult & { verdict: string; markdown: string } {
    const build = { ...open(pair), moreFindings: heading.moreFindings };
    const result = checkPolicy(policy, build);
    return {
      ...result,
      verdict: build.diff?.verdict ?? plainVerdict(build.report),
      markdown: summaryMarkdown({ ...heading, ...build, ...result }),
    };
  },
};
