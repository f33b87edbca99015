// What a budget applies to.
import picomatch from "picomatch/posix.js";
import { type CodeGroup, codeGroupsOf } from "../report/breakdown";
import { describeChunk } from "../report/chunk-name";
import type { ReportFile, Sizes } from "../report/types";
import { groupBy } from "../util/collections";
import { baseName } from "../util/paths";
import type { CheckedBuild } from "./checked-build";
import type { Budget } from "./policy";
import type { Changes } from "./types";

/** One thing that a budget applies to. */
export interface Subject {
  label: string;
  sizes: Sizes;
  changes: Changes | null | undefined;
  files: ReportFile[];
  /** The name of the package or workspace that it is. */
  package?: string;
  isMapOneSided?: boolean;
}

type Matches = (name: string) => boolean;

/** A name is also taken as it stands, as a route such as `/trips/[city]` reads as a glob. */
export function matcherOf({ match = "**" }: Budget): Matches {
  const glob = picomatch(match, { dot: true });
  return (name) => match === "**" || name === match || glob(name);
}

export function subjectsOf(budget: Budget, build: CheckedBuild): Subject[] {
  const { report, diff } = build;
  switch (budget.type) {
    case "total":
      return [{ label: "The total size", sizes: report.totals, changes: diff?.totals, files: report.files }];
    case "initial": {
      const files = report.files.filter(({ load }) => load === "initial");
      return report.initial
        ? [{ label: "The initial load", sizes: report.initial, changes: diff?.initial, files }]
        : [];
    }
    case "update":
      return diff
        ? [{ label: "The update for a returning user", sizes: diff.updateCost, changes: null, files: [] }]
        : [];
    case "entry":
      return entrySubjects(matcherOf(budget), build);
    case "file":
      return fileSubjects(matcherOf(budget), build);
    default:
      return groupSubjects(budget, build);
  }
}

function entrySubjects(matches: Matches, { report, diff }: CheckedBuild): Subject[] {
  const rows = groupBy(diff?.entries ?? [], ({ name }) => name);
  const positions = new Map(report.files.map(({ path }, position) => [path, position]));
  const filesAt = (paths: readonly string[]): ReportFile[] =>
    paths
      .flatMap((path) => positions.get(path) ?? [])
      .sort((a, b) => a - b)
      .map((position) => report.files[position]);
  return report.entries
    .filter(({ name }) => matches(name))
    .map((entry) => ({
      label: `The entry ${entry.name}`,
      sizes: entry,
      changes: rows.get(entry.name)?.[0],
      files: filesAt(entry.initialFiles),
    }));
}

function fileSubjects(matches: Matches, { report, diff }: CheckedBuild): Subject[] {
  const rows = new Map(diff?.files.map((row) => [row.head, row]));
  return report.files
    .filter(({ path }) => matches(path) || matches(baseName(path)))
    .map((file) => ({ label: describeChunk(file), sizes: file, changes: rows.get(file.path), files: [file] }));
}

/** Packages, workspaces or the bundler's runtime. */
function groupSubjects(budget: Budget, { report, diff }: CheckedBuild): Subject[] {
  const { type, match } = budget;
  const matches = matcherOf(budget);
  // A workspace answers to a package's budget only by its full name, so that a glob holds what it always held.
  const applies = ({ kind, name }: CodeGroup): boolean =>
    kind === type ? matches(name) : kind === "workspace" && type === "package" && name === match;
  const allRows = diff ? [diff.packages, diff.workspaces, diff.runtime ?? []].flat() : [];
  const rows = groupBy(allRows, ({ name }) => name);
  return codeGroupsOf(report)
    .filter(applies)
    .map((group) => {
      const row = rows.get(group.name)?.[0];
      const isRuntime = group.kind === "runtime";
      return {
        label: isRuntime ? "The bundler's runtime" : group.name,
        sizes: group,
        changes: row?.isMapOneSided ? null : row,
        isMapOneSided: row?.isMapOneSided,
        files: [],
        package: isRuntime ? undefined : group.name,
      };
    });
}
