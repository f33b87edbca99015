import { type ComponentType, type ReactNode, Suspense } from "react";
import { BuildContext, type BuildData, useOpenBuild } from "@/lib/client/open-build";
import { goTo, useViewInUrl, type View, ViewContext, viewQuery } from "@/lib/client/view-state";
import { Composition } from "../composition/composition";
import { Overview } from "../overview/overview";
import { Packages } from "../packages/packages";
import { Loading } from "../ui/notice";
import { MetricSwitch } from "./metric-switch";
import { TabBar } from "./tab-bar";

const TABS: { view: View; label: string; Component: ComponentType }[] = [
  { view: "overview", label: "Overview", Component: Overview },
  { view: "composition", label: "Composition", Component: Composition },
  { view: "packages", label: "Packages", Component: Packages },
];

/** All the views of one build. It knows nothing of where the build came from; `actions` is where that differs. */
export function BuildViews({ data, actions }: { data: BuildData; actions?: ReactNode }): ReactNode {
  const build = useOpenBuild(data);
  const control = useViewInUrl(build.report);
  const { state, change } = control;
  const { view, Component } = TABS.find((tab) => tab.view === state.view) ?? TABS[0];
  return (
    <BuildContext value={build}>
      <ViewContext value={control}>
        <TabBar
          tabs={TABS.map((tab) => [tab.view, tab.label] as const)}
          current={view}
          hrefOf={(tab) => viewQuery({ view: tab, metric: state.metric })}
          onChange={(tab) => change(goTo(tab))}
        >
          {build.report.basis === "files" && (
            <MetricSwitch metric={state.metric} onChange={(metric) => change({ metric })} />
          )}
          {actions}
        </TabBar>
        <Suspense fallback={<Loading>Loading…</Loading>}>
          <Component />
        </Suspense>
      </ViewContext>
    </BuildContext>
  );
}
