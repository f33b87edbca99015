import { keepPreviousData } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { useProjectState } from "@/lib/client/project-state";
import { MetricSwitch } from "../build/metric-switch";
import { Segmented, Select } from "../ui/inputs";
import { Card } from "../ui/surfaces";
import { SizeChart } from "./size-chart";

export function History({ slug }: { slug: string }): ReactNode {
  const [{ branch, label, size, metric }, change] = useProjectState();
  const history = useApi(
    "GET /projects/{slug}/history",
    { slug, query: { branch, label } },
    { placeholderData: keepPreviousData },
  ).data;
  if (!history || (!history.builds.length && !branch && !label)) return null;
  const hasInitial = history.builds.some((build) => build.initial);
  const asOptions = (names: string[]): (readonly [string, string])[] => names.map((name) => [name, name]);
  return (
    <Card
      title="Size over time"
      note={history.branch && `On ${history.branch}`}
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
          <MetricSwitch metric={metric} onChange={(next) => change({ metric: next })} />
        </>
      }
    >
      <SizeChart builds={history.builds} valueOf={(build) => build[hasInitial ? size : "totals"]?.[metric]} />
    </Card>
  );
}
