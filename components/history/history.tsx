import { keepPreviousData } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { useProjectState } from "@/lib/client/project-state";
import { sizesInTarget } from "@/lib/client/sizes-in-target";
import { targetNamesOf } from "@/lib/report/targets";
import { unique } from "@/lib/util/collections";
import { plural } from "@/lib/util/wording";
import { MetricSwitch } from "../build/metric-switch";
import { TargetSwitch } from "../build/target-switch";
import { Segmented, Select } from "../ui/inputs";
import { Card } from "../ui/surfaces";
import { SizeChart } from "./size-chart";

const RENEWAL_POLL_MS = 10_000;

export function History({ slug }: { slug: string }): ReactNode {
  const [{ branch, label, target, size, metric }, change] = useProjectState();
  const history = useApi(
    "GET /projects/{slug}/history",
    { slug, query: { branch, label } },
    {
      placeholderData: keepPreviousData,
      refetchInterval: ({ state }) => (state.data?.builds.some((build) => build.isOutdated) ? RENEWAL_POLL_MS : false),
    },
  ).data;
  if (!history || (!history.builds.length && !branch && !label)) return null;
  // Sizes from two analysers would show a step where nothing changed.
  const current = history.builds.filter((build) => !build.isOutdated);
  const builds = current.length ? current : history.builds;
  const leftOut = history.builds.length - builds.length;
  const note = [
    history.branch && `On ${history.branch}`,
    leftOut > 0 && `Without ${plural(leftOut, "build")} that an earlier version measured`,
  ];
  // Builds with one target each, under different labels, are all drawn at once.
  const targets = unique(builds.flatMap((build) => (build.targets.length > 1 ? targetNamesOf(build) : []))).sort();
  const shown = targets.length ? target : null;
  const hasInitial = builds.some((build) => sizesInTarget(build, shown).initial);
  const asOptions = (names: string[]): (readonly [string, string])[] => names.map((name) => [name, name]);
  return (
    <Card
      title="Size over time"
      note={note.filter(Boolean).join(" · ")}
      actions={
        <>
          {history.branches.length > 1 && (
            <Select
              label="Branch"
              value={branch ?? ""}
              // Not "All branches": without a filter the list below has them all, but the chart follows one.
              options={[["", "No branch filter"], ...asOptions(history.branches)]}
              onChange={(next) => change({ branch: next || null })}
            />
          )}
          {history.labels.length > 0 && (
            <Select
              label="Label"
              value={label ?? ""}
              options={[["", "All labels"], ...asOptions(history.labels)]}
              onChange={(next) => change({ label: next || null })}
            />
          )}
          <TargetSwitch names={targets} target={target} onChange={(next) => change({ target: next })} />
          {hasInitial && (
            <Segmented
              label="Of"
              value={size}
              options={[
                ["totals", "Total"],
                ["initial", "Initial"],
              ]}
              onChange={(next) => change({ size: next })}
            />
          )}
          <MetricSwitch metrics={["bytes", "gzip"]} metric={metric} onChange={(next) => change({ metric: next })} />
        </>
      }
    >
      <SizeChart
        builds={builds}
        target={shown}
        valueOf={(build) => sizesInTarget(build, shown)[hasInitial ? size : "totals"]?.[metric]}
      />
    </Card>
  );
}
