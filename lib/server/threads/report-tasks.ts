import { type AcceptedBreach, applyAcceptances, type RecordedAcceptance } from "../../diff/acceptance";
import { type CheckedBuild, checkPolicy, type PolicyResult } from "../../diff/check-policy";
import { diff } from "../../diff/diff";
import {
  hasGrown,
  newTargetVerdict,
  plainVerdict,
  type SummaryInput,
  summaryMarkdown,
  type TargetVerdict,
} from "../../diff/markdown";
import { diffOfEntry } from "../../diff/one-entry";
import type { Policy } from "../../diff/policy";
import type { ImportGraph } from "../../graph/import-graph";
import { ImportExplainer } from "../../graph/why";
import type { Report } from "../../report/types";
import { jsonWithWholeLists } from "../../report/whole-lists";
import { pack, packPieces, unpack } from "./packing";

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
  acceptances: RecordedAcceptance[];
  heading: Pick<SummaryInput, "title" | "commit" | "baseline" | "links" | "moreFindings">;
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
  reportWithWholeLists: (packed: Uint8Array): Promise<Uint8Array> =>
    packPieces(jsonWithWholeLists(unpack<Report>(packed))),

  diff({ entry, imports, ...packed }: PackedPair & { base: Uint8Array; entry?: string }): Uint8Array {
    const [base, head] = [unpack<Report>(packed.base), unpack<Report>(packed.head)];
    const graph = imports && unpack<ImportGraph>(imports);
    return pack(entry ? diffOfEntry(base, head, graph, entry) : diff(base, head, graph));
  },

  summarize({ targets, policy, acceptances, heading }: SummaryRequest): PolicyResult & {
    accepted: AcceptedBreach[];
    targets: (TargetVerdict & { url: string })[];
    markdown: string;
  } {
    const builds: CheckedBuild[] = [];
    const verdicts = targets.map(({ name, url, pair, isNew }) => {
      if (typeof pair === "string") return { name, url, verdict: `It could not be analysed. ${pair}` };
      const build = open(pair);
      builds.push(build);
      const verdict = build.diff?.verdict ?? (isNew ? newTargetVerdict : plainVerdict)(build.report);
      return { name, url, verdict, hasGrown: hasGrown(build.diff) };
    });
    const [shown, ...others] = builds;
    const checked = checkPolicy(policy, { ...shown, moreFindings: heading.moreFindings }, others);
    const result = applyAcceptances(checked, acceptances);
    return {
      ...result,
      targets: verdicts.map(({ name, url, verdict }) => ({ name, url, verdict })),
      markdown: summaryMarkdown({ ...heading, ...shown, ...result, otherTargets: verdicts.slice(1) }),
    };
  },
};
