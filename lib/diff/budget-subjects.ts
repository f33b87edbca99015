// What a budget applies to.
import picomatch from "picomatch/posix.js";
import { type CodeGroup, codeGroupsOf } from "../report/breakdown";
import { describeChunk } from "../report/chunk-name";
import type { ReportFile, Sizes } from "../report/types";
import { groupBy } from "../util/collections";
import { oncePer } from "../util/memo";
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

/** No part of it means anything in a glob, as in `/trips/new` or `react-dom`. */
const PLAIN_NAME = /^[\w@/][\w@/.-]*$/;

/** A name is also taken as it stands, as a route such as `/trips/[city]` reads as a glob. */
export function matcherOf({ match = "**" }: Budget): Matches {
  if (match === "**") return () => true;
  if (PLAIN_NAME.test(match)) return (name) => name === match;
  const glob = picomatch(match, { dot: true });
  return (name) => name === match || glob(name);
}

/** What all of a build's budgets look up. A config may have one for each route. */
const indexOf = oncePer(({ report, diff }: CheckedBuild) => ({
  filePositions: new Map(report.files.map(({ path }, position) => [path, position])),
  entryRows: groupBy(diff?.entries ?? [], ({ name }) => name),
  fileRows: new Map(diff?.files.map((row) => [row.head, row])),
  groupRows: groupBy(diff ? [diff.packages, diff.workspaces, diff.runtime ?? []].flat() : [], ({ name }) => name),
}));
const groupsOf = oncePer(codeGroupsOf);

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

function entrySubjects(matches: Matches, build: CheckedBuild): Subject[] {
  const { report } = build;
  const { entryRows, filePositions } = indexOf(build);
  const filesAt = (paths: readonly string[]): ReportFile[] =>
    paths
      .flatMap((path) => filePositions.get(path) ?? [])
      .sort((a, b) => a - b)
      .map((position) => report.files[position]);
  return report.entries
    .filter(({ name }) => matches(name))
    .map((entry) => ({
      label: `The entry ${entry.name}`,
      sizes: entry,
      changes: entryRows.get(entry.name)?.[0],
      files: filesAt(entry.initialFiles),
    }));
}

function fileSubjects(matches: Matches, build: CheckedBuild): Subject[] {
  const { fileRows } = indexOf(build);
  return build.report.files
    .filter(({ path }) => matches(path) || matches(baseName(path)))
    .map((file) => ({ label: describeChunk(file), sizes: file, changes: fileRows.get(file.path), files: [file] }));
}

/** Packages, workspaces or the bundler's runtime. */
function groupSubjects(budget: Budget, build: CheckedBuild): Subject[] {
  const { type, match } = budget;
  const matches = matcherOf(budget);
  // A workspace answers to a package's budget only by its full name, so that a glob holds what it always held.
  const applies = ({ kind, name }: CodeGroup): boolean =>
    kind === type ? matches(name) : kind === "workspace" && type === "package" && name === match;
  return groupsOf(build.report)
    .filter(applies)
    .map((group) => {
      const row = indexOf(build).groupRows.get(group.name)?.[0];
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
