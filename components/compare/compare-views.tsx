import { type ReactNode, Suspense, useMemo } from "react";
import { compareQuery, useCompareState } from "@/lib/client/compare-state";
import { type BuildData, useOpenBuild } from "@/lib/client/open-build";
import { tintsOf } from "@/lib/client/package-tints";
import { useImportGraph } from "@/lib/client/use-imports";
import { useKeys } from "@/lib/client/use-keys";
import { diff } from "@/lib/diff/diff";
import { metricsOf } from "@/lib/report/sizes";
import { MetricSwitch } from "../build/metric-switch";
import { TabBar } from "../build/tab-bar";
import { lazyView, usePreload } from "../ui/lazy-view";
import { Loading } from "../ui/notice";
import styles from "./compare.module.css";
import { ComparisonContext } from "./comparison";
import { FileChanges, ModuleChanges, PackageChanges } from "./diff-tables";
import { Summary, type SummaryProps } from "./summary";

const ChangeTreemap = lazyView<object>(async () => (await import("./change-treemap")).ChangeTreemap);
const CodeDiff = lazyView(async () => (await import("./code-diff")).CodeDiff);
const LIKELY_NEXT = [ChangeTreemap, CodeDiff];

const TABS = [
  ["summary", "Summary"],
  ["treemap", "Treemap"],
  ["files", "Files"],
  ["packages", "Packages"],
  ["modules", "Modules"],
] as const;

interface CompareViewsProps extends SummaryProps {
  baseData: BuildData;
  headData: BuildData;
  targetSwitch?: ReactNode;
  actions?: ReactNode;
}

/** Two builds side by side, wherever each came from. */
export function CompareViews({ baseData, headData, targetSwitch, actions, ...summary }: CompareViewsProps): ReactNode {
  const [base, head] = [useOpenBuild(baseData), useOpenBuild(headData)];
  usePreload(LIKELY_NEXT);
  const [state, change] = useCompareState();
  // The figures show at once, and the importers join them when the graph is ready.
  const imports = useImportGraph(head).data ?? null;
  const result = useMemo(() => diff(base.report, head.report, imports), [base.report, head.report, imports]);
  const metrics = metricsOf(base.report, head.report);
  const metric = metrics.includes(state.metric) ? state.metric : result.metric;
  const selected = state.select
    ? (result.modules.find((row) => row.head === state.select) ??
      result.modules.find((row) => row.base === state.select))
    : undefined;
  useKeys({
    Escape: () => change(selected ? { select: null } : { zoom: state.zoom.split("/").slice(0, -1).join("/") }),
  });

  const clean = { q: null, zoom: null, select: null };
  return (
    <ComparisonContext
      value={{ base, head, diff: result, metric, tints: tintsOf(head.report, base.report), state, change }}
    >
      <TabBar
        tabs={TABS}
        actions={actions}
        current={state.view}
        hrefOf={(view) => compareQuery({ ...state, ...clean, view })}
        onChange={(view) => change({ ...clean, view })}
      >
        {targetSwitch}
        {metrics.length > 1 && (
          <MetricSwitch metrics={metrics} metric={metric} onChange={(next) => change({ metric: next })} />
        )}
      </TabBar>
      <div className={styles.main}>
        {state.view === "summary" && <Summary {...summary} />}
        <Suspense fallback={<Loading>Loading…</Loading>}>{state.view === "treemap" && <ChangeTreemap />}</Suspense>
        {state.view === "files" && <FileChanges />}
        {state.view === "packages" && <PackageChanges />}
        {state.view === "modules" && <ModuleChanges />}
      </div>
      <Suspense>{selected && <CodeDiff module={selected} />}</Suspense>
    </ComparisonContext>
  );
}
