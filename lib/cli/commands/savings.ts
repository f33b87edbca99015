import { analyzeCode } from "../../graph/savings/analyze-code";
import type { CodeAnalysis, Saving } from "../../graph/savings/saving";
import { nodeHost } from "../../node/host";
import { describeSizes, totalOf } from "../../report/sizes";
import { plural } from "../../util/wording";
import { oneLine, styled } from "../io/output";
import type { AnalyzedBuild } from "./analyze-build";
import { withProgress } from "./open-graph";

const MOST_PLACES = 3;

export const findSavings = (build: AnalyzedBuild): Promise<CodeAnalysis> =>
  withProgress(build, (reader, options) => analyzeCode(reader, nodeHost, options));

export function savingsText({ savings, gaps }: CodeAnalysis, most: number = 10): string {
  const sum = totalOf(savings.map(({ initial }) => initial));
  const bound = savings.some(({ isUpperBound }) => isUpperBound) ? "up to " : "";
  const heading = savings.length
    ? `Savings: ${plural(savings.length, "change")} would take ${bound}${describeSizes(sum)} off the initial load.`
    : "Savings: nothing worth cutting was found.";
  const more = savings.length - most;
  const sections = [
    styled("bold", heading),
    ...savings.slice(0, most).map(savingText),
    more > 0 && `… and ${more} more (--all lists them)`,
    gaps.map(({ message }) => styled("dim", oneLine(message))).join("\n"),
  ];
  return sections.filter(Boolean).join("\n\n");
}

function savingText(
  { title, advice, places, initial, total, alone, isUpperBound, url }: Saving,
  index: number,
): string {
  const figure = initial.bytes ? `${describeSizes(initial)} at start` : `${describeSizes(total)} of the total`;
  const more = places.length - MOST_PLACES;
  const details = [
    advice,
    alone && `By itself it saves ${describeSizes(alone)} at start. The rest is counted under another change.`,
    ...places
      .slice(0, MOST_PLACES)
      .map(({ module, line, text = "" }) => `${module}${line ? `:${line}` : ""}  ${text}`.trimEnd()),
    more > 0 && `… and ${plural(more, "more place")}`,
    url,
  ];
  return [
    `${index + 1}. ${styled("bold", oneLine(title))}: ${isUpperBound ? "up to " : ""}${styled("green", figure)}`,
    ...details.flatMap((line) => (line ? `   ${oneLine(line)}` : [])),
  ].join("\n");
}
