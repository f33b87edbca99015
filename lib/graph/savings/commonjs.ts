import { groupBy, unique } from "../../util/collections";
import { baseName } from "../../util/paths";
import { listOf } from "../../util/wording";
import { looseNameOf, stemOf } from "../resolver";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

const FEWEST_REQUIRES = 5;

/** A CommonJS index brings all that it requires, however little of it is used. */
export function commonJsIndexes(context: SavingsContext): Candidate[] {
  const { graph, draft, report } = context;
  const fromOwn = graph.edges.filter(({ from, to }) => context.isOwn(from) && draft.packageRootOf(to));
  const exact = unique(fromOwn.map(({ to }) => to)).flatMap((index) => byOwnPaths(context, index));

  // Where the parts cannot be told, as in a library that is one file, all of it is the most that can go.
  const listed = report.findings.filter(
    (finding) => finding.code === "whole-library" && !exact.some(({ subject }) => subject === finding.package),
  );
  const bounded = listed.map(({ package: subject = "", message }): Candidate => {
    const modules = context.packages.get(subject) ?? [];
    return {
      kind: "commonjs",
      subject,
      title: `Import only what you use of ${subject}`,
      advice: message,
      places: context.placesOf(context.edgesInto(modules)),
      isUpperBound: true,
      change: { remove: { modules: new Set(modules) } },
    };
  });
  return [...exact, ...bounded];
}

/** If each name that the project takes from an index is a file that the index requires, it can import those instead. */
function byOwnPaths(context: SavingsContext, index: number): Candidate[] {
  const { graph, draft } = context;
  const required = draft.statements[index].all
    .filter(({ form }) => form === "require")
    .flatMap(({ target }) => target?.module ?? []);
  const edges = context.edgesInto([index]);
  if (required.length < FEWEST_REQUIRES || !edges.every(({ from }) => context.isOwn(from))) return [];
  const nameLists = edges.map((edge) => context.statements.get(edge)?.names ?? []);
  if (nameLists.some((names) => !names.length)) return [];

  const byName = groupBy(required, (path) => looseNameOf(baseName(stemOf(path))));
  const names = unique(nameLists.flat());
  const parts = names.flatMap((name) => byName.get(looseNameOf(name))?.[0] ?? []);
  if (parts.length < names.length) return [];

  const subject = context.packageOf(index) ?? "";
  const specifiers = parts.map((path) => `"${subject}${stemOf(path).slice(draft.packageRootOf(index)?.length)}"`);
  const kept = context.unitsOf(parts.map((path) => draft.moduleAt(path)));
  const importers = edges.flatMap(({ from }) => draft.homesOf(from));
  return [
    {
      kind: "commonjs",
      subject,
      title: `Import ${listOf(names)} of ${subject} by path`,
      advice: `${baseName(graph.modules[index])} is CommonJS, so it brings all ${required.length} modules that it requires. Import ${listOf(specifiers)} instead.`,
      places: context.placesOf(edges),
      change: { remove: { modules: new Set([index]) }, add: new Map(importers.map((home) => [home, kept])) },
    },
  ];
}
