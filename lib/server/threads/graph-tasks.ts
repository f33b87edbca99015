import type { Savings } from "../../api/graph-schemas";
import { type CodeAnalysis, withoutSourceText } from "../../graph/savings/saving";
import { Forecaster, type Scenario, type WhatIf } from "../../graph/what-if";
import { ImportExplainer, type Why } from "../../graph/why";
import type { Report } from "../../report/types";
import { reportWithoutCode } from "../../report/without-code";
import { pack, unpack } from "./packing";

/** A target's report and code graph, as gzipped JSON. */
export interface PackedGraph {
  report: Uint8Array;
  graph: Uint8Array;
  /** The asker may read the sources, and so the import statements that the graph quotes. */
  mayQuote: boolean;
}

function reportIn({ report, mayQuote }: PackedGraph): Report {
  return mayQuote ? unpack<Report>(report) : reportWithoutCode(unpack<Report>(report));
}

function open({ graph, mayQuote }: PackedGraph): CodeAnalysis {
  const analysis = unpack<CodeAnalysis>(graph);
  return mayQuote ? analysis : withoutSourceText(analysis);
}

/** The tasks that need a kept graph but no files. */
export const graphTasks = {
  why: (question: PackedGraph & { subject: string }): Why =>
    new ImportExplainer(reportIn(question), open(question)).why(question.subject),

  whatIf: (question: PackedGraph & { scenario: Scenario }): WhatIf =>
    new Forecaster(reportIn(question), open(question)).whatIf(question.scenario),

  savings(question: PackedGraph): Savings {
    const { savings, gaps } = open(question);
    return { savings, caveats: gaps.map(({ message }) => message) };
  },

  repackGraph: (question: PackedGraph): Uint8Array => pack(open(question)),
};
