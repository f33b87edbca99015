import { groupBy, unique } from "../../util/collections";
import type { UseEdge } from "../code-graph";
import type { SourceImport } from "../source-imports";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** Whoever writes such an import wants what the module does when it loads. */
const ASKS_FOR_EFFECTS = new Set<SourceImport["form"] | undefined>(["effects", "require", "glob"]);

/** Scripts of which nothing is used, and which ship only because importing them might do something. */
export function keptForEffects(context: SavingsContext): Candidate[] {
  const { graph, statements } = context;
  const imports = graph.edges.filter(
    (edge) => edge.isForEffects && !edge.isDynamic && context.isOwn(edge.from) && statements.has(edge),
  );
  const unused = new Set(unique(imports.map(({ to }) => to)).filter((module) => isUnusedScript(context, module)));
  const edges = imports.filter(({ to }) => unused.has(to));
  const bySubject = groupBy(edges, ({ to }) => context.packageOf(to) ?? graph.modules[to]);
  return [...bySubject].flatMap(([subject, group]) => dropping(context, subject, group) ?? []);
}

/** Only in a script that was cut can it be told that nothing is used. */
function isUnusedScript(context: SavingsContext, module: number): boolean {
  const { graph, draft, report } = context;
  const files = draft.homesOf(module).map((home) => graph.units[home].file);
  const isCut = files.every((file) => report.files[file].kind === "js" && !draft.uncut.has(file));
  return isCut && context.edgesInto([module]).every(({ isForEffects }) => isForEffects);
}

function dropping(context: SavingsContext, subject: string, edges: readonly UseEdge[]): Candidate | null {
  const isAskedFor = edges.some((edge) => ASKS_FOR_EFFECTS.has(context.statements.get(edge)?.form));
  const isOwn = context.isOwn(edges[0].to);
  // `import "./setup"` is how a project runs its own code.
  if (isAskedFor && isOwn) return null;
  const cure = isOwn
    ? 'If it has none that you need, import what you use from its own file, or declare "sideEffects" in your package.json.'
    : "If it has none that you need, import what you use from the file or package that defines it.";
  return {
    kind: "effects",
    subject,
    title: isAskedFor ? `Drop ${subject} if its effects are not needed` : `Stop ${subject} shipping unused`,
    advice: isAskedFor
      ? "It is imported only for what it does when it loads. Delete the import if the browsers that you serve can do without that."
      : `An import brings it along, and nothing of it is used. The bundler keeps it for its side effects. ${cure}`,
    places: context.placesOf(edges),
    isOptional: isAskedFor,
    change: { remove: { modules: new Set(edges.map(({ to }) => to)) } },
  };
}
