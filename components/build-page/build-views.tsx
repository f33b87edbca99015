import { type ComponentType, lazy, type ReactNode, Suspense } from "react";
import { BuildContext, type BuildData, useOpenBuild } from "@/lib/client/open-build";
import { hasCode } from "@/lib/client/use-code-analysis";
import { useExtraFiles } from "@/lib/client/use-extra-files";
import { useTarget } from "@/lib/client/use-target";
import {
  goTo,
  metricsOfView,
  useShowView,
  useTargetInUrl,
  useViewInUrl,
  type View,
  ViewContext,
  viewQuery,
} from "@/lib/client/view-state";
import { isReactNative } from "@/lib/report/react-native";
import { targetNamesOf } from "@/lib/report/targets";
import { profilesOf } from "@/lib/report/visit";
import { MetricSwitch } from "../build/metric-switch";
import { ScenarioBar } from "../build/scenario";
import { TabBar } from "../build/tab-bar";
import { TargetSwitch } from "../build/target-switch";
import { Overview } from "../overview/overview";
import { MainFigureContext } from "../ui/fit-columns";
import { usePreload } from "../ui/lazy-view";
import { Badge } from "../ui/marks";
import { Await, Loading } from "../ui/notice";
import { Composition, LIKELY_NEXT, Packages } from "./likely-views";

const SourceMapView = lazy(() => import("../inspector/source-map-view"));
const ChunksView = lazy(() => import("../chunks/chunks-view"));
const SavingsView = lazy(() => import("../savings/savings-view"));
const StackView = lazy(() => import("../stack/stack-view"));

const BuildFederation = lazy(() => import("../federation/build-federation"));
const NativeView = lazy(() => import("../native/native-view"));
const TimingView = lazy(() => import("../timing/timing-view"));

const isNative = ({ report }: BuildData): boolean => isReactNative(report.files);
const hasChunks = (build: BuildData): boolean =>
  hasCode(build) && !isNative(build) && build.report.files.filter(({ kind }) => kind === "js").length > 1;
const hasMaps = ({ origin, report }: BuildData): boolean => origin !== null && report.files.some((file) => file.map);
const hasTiming = ({ origin, report }: BuildData): boolean =>
  report.entries.some(({ visit }) => visit) || (origin !== null && profilesOf(report).length > 0);

const TABS: {
  view: View;
  label: string;
  Component: ComponentType<{ banner?: ReactNode }>;
  isFor?(build: BuildData): boolean;
}[] = [
  { view: "overview", label: "Overview", Component: Overview },
  { view: "composition", label: "Composition", Component: Composition },
  { view: "packages", label: "Packages", Component: Packages },
  { view: "chunks", label: "Chunks", Component: ChunksView, isFor: hasChunks },
  { view: "savings", label: "Savings", Component: SavingsView, isFor: hasCode },
  { view: "native", label: "React Native", Component: NativeView, isFor: isNative },
  {
    view: "federation",
    label: "Federation",
    Component: BuildFederation,
    isFor: ({ report }) => report.federation !== undefined,
  },
  { view: "map", label: "Source map", Component: SourceMapView, isFor: hasMaps },
  { view: "stack", label: "Stack trace", Component: StackView, isFor: hasMaps },
  { view: "timing", label: "Timing", Component: TimingView, isFor: hasTiming },
];

const HAVE_METRIC: View[] = ["overview", "composition", "packages", "chunks", "savings", "native"];

/** All the views of one build. It knows nothing of where the build came from; `actions` and `banner` are where that differs. */
export function BuildViews({
  data,
  actions,
  banner,
  only,
}: {
  data: BuildData;
  actions?: ReactNode;
  banner?: ReactNode;
  only?: View[];
}): ReactNode {
  usePreload(LIKELY_NEXT);
  const target = useTargetInUrl();
  const chosen = useTarget(data, target);
  // The bar stays while another target loads.
  const extended = useExtraFiles(chosen.data ?? data, useShowView("timing"));
  const build = useOpenBuild(extended.data, extended.add);
  const tabs = TABS.filter((tab) => (only?.includes(tab.view) ?? true) && (tab.isFor?.(build) ?? true));
  const control = useViewInUrl(build.report);
  const { state, change } = control;
  const { view, Component } = tabs.find((tab) => tab.view === state.view) ?? TABS[0];
  return (
    <BuildContext value={build}>
      <ViewContext value={control}>
        <TabBar
          tabs={tabs.map((tab) => [tab.view, tab.label] as const)}
          current={view}
          actions={actions}
          hrefOf={(tab) =>
            viewQuery({ view: tab, target, metric: state.metric, remove: state.remove, defer: state.defer })
          }
          onChange={(tab) => change(goTo(tab))}
        >
          <span role="status" className="faint">
            {extended.isAdding ? "Reading the added file…" : extended.error?.message}
          </span>
          {data.loadReport ? (
            <TargetSwitch
              names={targetNamesOf(data.report)}
              target={target}
              onChange={(next) => change(goTo(view, { target: next, remove: null, defer: null }))}
            />
          ) : (
            data.report.targets.length > 1 && <Badge>Target: {data.report.target}</Badge>
          )}
          {build.report.basis === "files" && HAVE_METRIC.includes(view) && (
            <MetricSwitch
              metrics={metricsOfView(build.report, view)}
              metric={state.metric}
              onChange={(metric) => change({ metric })}
            />
          )}
        </TabBar>
        <ScenarioBar />
        <Suspense fallback={<Loading>Loading…</Loading>}>
          <MainFigureContext value={state.metric}>
            <Await query={chosen} what={`the ${target} target`}>
              {({ key }) => <Component key={key} banner={banner} />}
            </Await>
          </MainFigureContext>
        </Suspense>
      </ViewContext>
    </BuildContext>
  );
}
