import { useQuery } from "@tanstack/react-query";
import type { CodeGraph } from "../graph/code-graph";
import type { Forecaster, Scenario, WhatIf } from "../graph/what-if";
import type { Report } from "../report/types";
import { useBuild } from "./open-build";
import { useCodeAnalysis } from "./use-code-analysis";
import { useView } from "./view-state";

export type Mark = keyof Scenario;

export interface ScenarioControl extends Scenario {
  isEmpty: boolean;
  markOf(name: string): Mark | null;
  /** Gives names one mark, or takes theirs away. */
  mark(names: readonly string[], mark: Mark | null): void;
}

/** What is marked as removed or lazy. It is in the URL, and stays from view to view. */
export function useScenario(): ScenarioControl {
  const { state, change } = useView();
  const { remove, defer } = state;
  return {
    remove,
    defer,
    isEmpty: !remove.length && !defer.length,
    markOf: (name) => (["remove", "defer"] as const).find((mark) => state[mark].includes(name)) ?? null,
    mark(names, mark) {
      const listOf = (list: Mark): string[] => [
        ...state[list].filter((name) => !names.includes(name)),
        ...(list === mark ? names : []),
      ];
      change({ remove: listOf("remove"), defer: listOf("defer") });
    },
  };
}

export interface Forecast {
  outcome: WhatIf;
  /** The report as it would be. */
  report: Report;
}

const forecasters = new WeakMap<CodeGraph, Forecaster>();

/** What the scenario would give. Nothing is parsed or loaded until something is marked. */
export function useForecast(): { forecast: Forecast | undefined; error: Error | null } {
  const build = useBuild();
  const { remove, defer, isEmpty } = useScenario();
  const analysis = useCodeAnalysis(build, !isEmpty);
  const graph = analysis.data;
  const query = useQuery({
    queryKey: ["forecast", build.key, remove, defer],
    async queryFn(): Promise<Forecast | null> {
      if (!graph) return null;
      const [{ Forecaster }, { reportUnder }] = await Promise.all([
        import("../graph/what-if"),
        import("../graph/scenario-report"),
      ]);
      const forecaster = forecasters.get(graph) ?? new Forecaster(build.report, graph);
      forecasters.set(graph, forecaster);
      const outcome = forecaster.whatIf({ remove, defer });
      return { outcome, report: reportUnder(build.report, outcome) };
    },
    enabled: !isEmpty && graph !== undefined,
    placeholderData: (previous) => previous,
    staleTime: Infinity,
    structuralSharing: false,
    retry: false,
  });
  return { forecast: (!isEmpty && query.data) || undefined, error: analysis.error ?? query.error };
}
