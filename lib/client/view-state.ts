import {
  createSerializer,
  type inferParserType,
  parseAsArrayOf,
  parseAsInteger,
  parseAsString,
  parseAsStringLiteral,
  useQueryState,
  useQueryStates,
} from "nuqs";
import { createContext, use, useMemo } from "react";
import { HEATMAP_MODES } from "../inspect/heatmap-types";
import { FILE_KINDS } from "../report/file-kinds";
import { metricsOf } from "../report/sizes";
import { GROUPINGS } from "../report/tree-steps";
import type { Metric, Report } from "../report/types";

const VIEWS = [
  "overview",
  "composition",
  "packages",
  "chunks",
  "savings",
  "native",
  "federation",
  "map",
  "stack",
  "timing",
] as const;
export type View = (typeof VIEWS)[number];

const text = parseAsString.withDefault("");
const names = parseAsArrayOf(parseAsString).withDefault([]);

/** All that a build's page shows is decided by these, so any view can be linked to. Defaults stay out of the URL. */
const parsers = {
  view: parseAsStringLiteral(VIEWS).withDefault("overview"),
  /** Null for the build's default target. */
  target: parseAsString,
  metric: parseAsStringLiteral(["bytes", "gzip", "brotli"] as const).withDefault("bytes"),
  group: parseAsStringLiteral(GROUPINGS).withDefault("file"),
  entry: text,
  /** Only the files that this federated module loads. */
  expose: text,
  load: parseAsStringLiteral(["initial", "async", "unknown"] as const),
  kind: parseAsStringLiteral(FILE_KINDS),
  /** The packages and modules of the what-if scenario. */
  remove: names,
  defer: names,
  q: text,
  zoom: text,
  select: text,
  sort: text,
  colour: parseAsStringLiteral([...HEATMAP_MODES, "cpu"] as const).withDefault("package"),
  file: text,
  pane: parseAsStringLiteral(["heatmap", "code", "health"] as const).withDefault("heatmap"),
  /** How generated code is shown. By default it is formatted if it is minified. */
  code: parseAsStringLiteral(["formatted", "raw"] as const),
  /** A generated position, or else a source and a position in it. */
  at: text,
  source: parseAsInteger,
  pos: text,
};

export type ViewState = inferParserType<typeof parsers>;
export type ViewChange = { [Key in keyof ViewState]?: ViewState[Key] | null };

export const viewQuery: (change: ViewChange) => string = createSerializer(parsers);

/** Moving to another view starts it clean, keeping only the metric, the target and the scenario. */
export function goTo(view: View, change: ViewChange = {}): ViewChange {
  const cleared = Object.fromEntries(
    Object.keys(parsers)
      .filter((key) => !["metric", "target", "remove", "defer"].includes(key))
      .map((key) => [key, null]),
  );
  return { ...cleared, view, ...change };
}

export interface ViewControl {
  state: ViewState;
  change(change: ViewChange): void;
}

export const ViewContext = createContext<ViewControl | null>(null);

/** The target decides which report there is, so it is read before the rest of the view. */
export const useTargetInUrl = (): string | null => useQueryState("target", parsers.target)[0];

/** For what must lead to a view before there is a report to bind the view to. */
export function useShowView(view: View): () => void {
  const [, setState] = useQueryStates(parsers);
  return () => void setState(goTo(view), { history: "push" });
}

/** Savings are worked out from the code alone, before any Brotli sizes are known. */
export const metricsOfView = (report: Report, view: View): Metric[] =>
  metricsOf(report).filter((metric) => metric !== "brotli" || view !== "savings");

const nearestMetric = (wanted: Metric, metrics: readonly Metric[]): Metric =>
  metrics.includes(wanted) ? wanted : metrics[metrics.length - 1];

/** Binds the view to the URL, once per page. A change of view or zoom is a step for the Back button; typing is not. */
export function useViewInUrl(report: Report): ViewControl {
  const [state, setState] = useQueryStates(parsers);
  return useMemo(
    () => ({
      state: { ...state, metric: nearestMetric(state.metric, metricsOfView(report, state.view)) },
      change: (change) =>
        void setState(change, {
          history: ["view", "target", "zoom", "pane"].some((key) => key in change) ? "push" : "replace",
        }),
    }),
    [state, setState, report],
  );
}

export function useView(): ViewControl {
  const control = use(ViewContext);
  if (!control) throw new Error("useView needs a ViewContext above it.");
  return control;
}
