import { keepPreviousData } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { History as BranchHistory, HistoryBuild } from "@/lib/api/history-schemas";
import { useApi } from "@/lib/client/api";
import { type ProjectState, useProjectState } from "@/lib/client/project-state";
import { sizesInTarget } from "@/lib/client/sizes-in-target";
import { targetNamesOf } from "@/lib/report/targets";
import type { BasicMetric, Sizes } from "@/lib/report/types";
import { unique } from "@/lib/util/collections";
import { plural } from "@/lib/util/wording";
import { MetricSwitch } from "../build/metric-switch";
import { TargetSwitch } from "../build/target-switch";
import { type Options, Segmented, Select } from "../ui/inputs";
import { Card, Padded } from "../ui/surfaces";
import { type Followed, FollowSelect, parseFollowed } from "./followed";
import styles from "./history.module.css";
import { SizeChart } from "./size-chart";
import { StepPanel } from "./step-panel";
import { stepsOf } from "./steps";

const RENEWAL_POLL_MS = 10_000;
const SIZE_OPTIONS: Options<ProjectState["size"]> = [
  ["totals", "Total"],
  ["initial", "Initial"],
];

const asOptions = (names: string[]): Options<string> => names.map((name) => [name, name]);

/** A build that was only estimated has 0 for its gzip sizes, which is no size. */
function valueIn(sizes: Sizes | null | undefined, metric: BasicMetric): number | null {
  if (!sizes || (sizes.bytes > 0 && sizes[metric] === 0)) return null;
  return sizes[metric];
}

function meaningOfGap(followed: Followed): string {
  if (followed.entry) return `does not have ${followed.entry}`;
  if (followed.package) return `may have ${followed.package} in code without a map`;
  return "does not tell this size";
}

export function History({ slug }: { slug: string }): ReactNode {
  const [{ branch, label, target, follow }] = useProjectState();
  const { data, isPlaceholderData } = useApi(
    "GET /projects/{slug}/history",
    { slug, query: { branch, label, target, ...parseFollowed(follow), choices: "true" } },
    {
      placeholderData: keepPreviousData,
      refetchInterval: ({ state }) => (state.data?.builds.some((build) => build.isOutdated) ? RENEWAL_POLL_MS : false),
    },
  );
  if (!data || (!data.builds.length && !branch && !label)) return null;
  return <HistoryCard history={data} isStale={isPlaceholderData} />;
}

/** `isStale` is set while it still shows the answer to the choice before. */
function HistoryCard({ history, isStale }: { history: BranchHistory; isStale: boolean }): ReactNode {
  const [state, change] = useProjectState();
  // Sizes from two analysers would show a step where nothing changed.
  const current = history.builds.filter((build) => !build.isOutdated);
  const builds = current.length ? current : history.builds;
  const leftOut = history.builds.length - builds.length;
  // Builds with one target each, under different labels, are all drawn at once.
  const targets = unique(builds.flatMap((build) => (build.targets.length > 1 ? targetNamesOf(build) : []))).sort();
  const target = targets.length ? state.target : null;
  const followed = parseFollowed(state.follow);
  const isWhole = !followed.entry && !followed.package;
  const hasInitial = builds.some((build) => sizesInTarget(build, target).initial);
  const size = isWhole && hasInitial ? state.size : "totals";
  const sizesOf = (build: HistoryBuild): Sizes | null =>
    build.followed === undefined ? sizesInTarget(build, target)[size] : build.followed;
  const steps = stepsOf(
    builds.filter((build) => sizesInTarget(build, target).totals),
    (build) => valueIn(sizesOf(build), state.metric),
  );

  const notes = [
    history.branch && `On ${history.branch}`,
    leftOut > 0 && `Without ${plural(leftOut, "build")} that an earlier version measured`,
  ];
  const actions = (
    <div className={styles.controls}>
      <LineFilters history={history} />
      {history.choices && (
        <FollowSelect choices={history.choices} value={state.follow} onChange={(follow) => change({ follow })} />
      )}
      <TargetSwitch names={targets} target={state.target} onChange={(next) => change({ target: next })} />
      {isWhole && hasInitial && (
        <Segmented label="Of" value={size} options={SIZE_OPTIONS} onChange={(next) => change({ size: next })} />
      )}
      <MetricSwitch metrics={["bytes", "gzip"]} metric={state.metric} onChange={(metric) => change({ metric })} />
    </div>
  );
  const gap = meaningOfGap(followed);
  return (
    <Card title="Size over time" note={notes.filter(Boolean).join(" · ")} actions={actions}>
      <div className={isStale ? styles.stale : undefined} aria-busy={isStale}>
        {steps.some(({ value }) => value !== null) ? (
          <>
            <SizeChart steps={steps} gap={gap} />
            <StepPanel steps={steps} gap={gap} subject={{ ...followed, target, size, metric: state.metric }} />
          </>
        ) : (
          <Padded>
            <p className="faint wrap">
              {steps.length ? `Nothing to draw: each of these builds ${gap}.` : "No build passes these filters."}
            </p>
          </Padded>
        )}
      </div>
    </Card>
  );
}

function LineFilters({ history: { branches, labels } }: { history: BranchHistory }): ReactNode {
  const [{ branch, label }, change] = useProjectState();
  return (
    <>
      {branches.length > 1 && (
        <Select
          label="Branch"
          value={branch ?? ""}
          // Not "All branches": without a filter the list below has them all, but the chart follows one.
          options={[["", "No branch filter"], ...asOptions(branches)]}
          onChange={(next) => change({ branch: next || null })}
        />
      )}
      {labels.length > 0 && (
        <Select
          label="Label"
          value={label ?? ""}
          options={[["", "All labels"], ...asOptions(labels)]}
          onChange={(next) => change({ label: next || null })}
        />
      )}
    </>
  );
}
