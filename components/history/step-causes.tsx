import Link from "next/link";
import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { type CompareChange, compareQuery } from "@/lib/client/compare-state";
import type { ProjectState } from "@/lib/client/project-state";
import type { Cause, Diff, ModuleDiff } from "@/lib/diff/types";
import { describeCause, isEstimated, nameOfCause } from "@/lib/diff/verdict";
import type { BasicMetric } from "@/lib/report/types";
import { formatCount } from "@/lib/util/wording";
import { ErrorText } from "../ui/notice";
import { WithSigns } from "../ui/signs";
import { Delta } from "./delta";
import type { Followed } from "./followed";
import styles from "./history.module.css";

/** What the chart shows the size of. */
export interface Subject extends Followed, Pick<ProjectState, "target" | "size" | "metric"> {}

/** One line of the explanation. */
interface Reason {
  name: string;
  story: string;
  delta: number;
  isEstimate?: boolean;
  /** Where the comparison shows more of it. */
  place: CompareChange;
}

const MOST_SHOWN = 5;
const MODULE_STORIES: Record<ModuleDiff["status"], string> = {
  added: "is new",
  removed: "is gone",
  changed: "changed",
  moved: "moved",
  unchanged: "",
};

function placeOf({ kind, name }: Cause): CompareChange {
  if (kind === "unattributed") return {};
  if (kind === "module") return { select: name };
  return { view: kind === "asset" ? "files" : "modules", q: name };
}

function reasonOfCause(cause: Cause, { size, metric }: Subject): Reason {
  return {
    name: cause.kind === "unattributed" ? `(${cause.name})` : nameOfCause(cause),
    story: describeCause(cause),
    delta: size === "initial" ? cause.initial[metric] : cause[metric].delta,
    isEstimate: isEstimated(cause, metric),
    place: placeOf(cause),
  };
}

function reasonOfModule(module: ModuleDiff, metric: BasicMetric): Reason {
  const path = module.head ?? module.base ?? "";
  return { name: path, story: MODULE_STORIES[module.status], delta: module[metric].delta, place: { select: path } };
}

const largestFirst = (a: Reason, b: Reason): number => Math.abs(b.delta) - Math.abs(a.delta);

/** What happened to a package, then to which of its modules. One that came or went whole needs no list. */
function reasonsInPackage({ causes, modules }: Diff, subject: Subject): Reason[] {
  const cause = causes.find(({ kind, name }) => kind === "package" && name === subject.package);
  if (!cause) return [];
  const isWhole = cause.change === "added" || cause.change === "removed";
  const changed = isWhole ? [] : modules.filter((module) => module.package === cause.name && module.bytes.delta);
  return [
    reasonOfCause(cause, subject),
    ...changed.map((module) => reasonOfModule(module, subject.metric)).sort(largestFirst),
  ];
}

function reasonsFor(diff: Diff, subject: Subject): Reason[] {
  if (subject.package) return reasonsInPackage(diff, subject);
  const reasons = diff.causes.map((cause) => reasonOfCause(cause, subject));
  return reasons.filter(({ delta }) => delta !== 0).sort(largestFirst);
}

export default function StepCauses({
  base,
  head,
  subject,
}: {
  base: string;
  head: string;
  subject: Subject;
}): ReactNode {
  const { target, entry, metric } = subject;
  const { data: diff, error } = useApi("GET /builds/{id}/diff", { id: head, query: { base, target, entry } });
  if (error) return <ErrorText error={error} />;
  if (!diff)
    return (
      <p role="status" className="faint">
        Comparing…
      </p>
    );

  const reasons = reasonsFor(diff, subject);
  const scope = subject.package ? `Nothing in ${subject.package}` : "Nothing";
  if (!reasons.length) return <p className="faint wrap">{scope} changed by more than a minifier’s noise.</p>;
  return (
    <>
      <ul aria-label="Causes" className={styles.causes}>
        {reasons.slice(0, MOST_SHOWN).map(({ name, story, delta, isEstimate, place }, index) => (
          <li key={index}>
            <span title={isEstimate ? "Worked out from its raw change" : undefined}>
              {isEstimate && <WithSigns text="≈ " />}
              <Delta bytes={delta} />
            </span>
            <span className="wrap">
              <Link prefetch={false} href={`/compare${compareQuery({ base, head, target, metric, ...place })}`}>
                <strong>{name}</strong>
              </Link>{" "}
              <WithSigns text={story} />
            </span>
          </li>
        ))}
      </ul>
      {reasons.length > MOST_SHOWN && <p className="faint">And {formatCount(reasons.length - MOST_SHOWN)} smaller.</p>}
    </>
  );
}
