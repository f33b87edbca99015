import { Forecaster, type SizeChanges, type WhatIf } from "../../graph/what-if";
import { packageAt } from "../../report/package-path";
import { largestFirst, totalOf } from "../../report/sizes";
import { groupBy } from "../../util/collections";
import { InputError } from "../../util/input-error";
import { formatBytes, formatDelta, listOf } from "../../util/wording";
import { oneLine, print, printJson, styled, table } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { askInTarget, openGraph } from "./open-graph";
import { targetText } from "./report-text";

interface Options {
  remove?: string[];
  defer?: string[];
  target?: string;
  brotli?: boolean;
  json?: boolean;
}

const MOST_ROWS = 10;

export async function run(location: string, { remove = [], defer = [], target, brotli, json }: Options): Promise<void> {
  if (!remove.length && !defer.length) throw new InputError("Name a package or module with --remove or --defer.");
  const build = await analyzeBuild(location, { target, brotli });
  const { report } = build;
  const { graph } = await openGraph(build);
  const outcome = askInTarget(report, () => new Forecaster(report, graph).whatIf({ remove, defer }));
  if (json) return printJson(outcome);

  const sections = [
    targetText(report),
    styled("bold", oneLine(headingOf(outcome))),
    figuresText(outcome),
    outcome.modules.length > 0 && leavingText(outcome),
    outcome.caveats.map((caveat) => styled("dim", oneLine(caveat))).join("\n"),
  ];
  print(sections.filter(Boolean).join("\n\n"));
}

function headingOf({ remove, defer }: WhatIf): string {
  const edits = [
    remove.length > 0 && `${listOf(remove)} removed`,
    defer.length > 0 && `${listOf(defer)} loaded on demand`,
  ];
  return `With ${edits.filter(Boolean).join(", and ")}:`;
}

function figuresText({ totals, initial, entries }: WhatIf): string {
  const row = (name: string, { bytes, gzip, brotli }: SizeChanges): string[] => [
    name,
    ...[bytes, gzip, ...(brotli ? [brotli] : [])].flatMap(({ head, delta }) => [formatBytes(head), formatDelta(delta)]),
  ];
  const changed = entries.length > 1 ? entries.filter(({ bytes }) => bytes.delta) : [];
  const shown = changed.sort((a, b) => a.bytes.delta - b.bytes.delta).slice(0, MOST_ROWS);
  const rows = [
    ["", "Size", "Change", "Gzip", "Change", ...(totals.brotli ? ["Brotli", "Change"] : [])],
    row("Total", totals),
    ...(initial ? [row("Initial load", initial)] : []),
    ...shown.map((entry) => row(`  ${entry.name}`, entry)),
  ];
  const more = changed.length - shown.length;
  return table("lrrrrrr", rows) + (more ? `\n… and ${more} more (--json lists them)` : "");
}

function leavingText({ modules, totals }: WhatIf): string {
  const groups = groupBy(modules, ({ path, fate }) => `${fate} ${packageAt(path)?.name ?? path}`);
  const rows = [...groups.values()]
    .map((group) => ({ ...group[0], ...totalOf(group) }))
    .sort(largestFirst)
    .map(({ path, fate, bytes, gzip, brotli }) => [
      packageAt(path)?.name ?? path,
      fate,
      ...[bytes, gzip, brotli ?? []].flat().map(formatBytes),
    ]);
  const more = rows.length - MOST_ROWS;
  return (
    table("llrrr", [
      ["What goes", "", "Size", "Gzip", ...(totals.brotli ? ["Brotli"] : [])],
      ...rows.slice(0, MOST_ROWS),
    ]) + (more > 0 ? `\n… and ${more} more (--json lists them)` : "")
  );
}
