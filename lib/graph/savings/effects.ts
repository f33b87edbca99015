import { groupBy, unique } from "../../util/collections";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** Scripts of which nothing is used, and which ship only because importing them might do something. */
export function keptForEffects(context: SavingsContext): Candidate[] {
  const { graph, draft, report, statements } = context;
  const isCut = (module: number): boolean =>
    draft
      .homesOf(module)
      .every((home) => report.files[graph.units[home].file].kind === "js" && !draft.uncut.has(graph.units[home].file));
  const edges = graph.edges.filter(
    (edge) =>
      edge.isForEffects &&
      !edge.isDynamic &&
      context.isOwn(edge.from) &&
      statements.has(edge) &&
      isCut(edge.to) &&
      context.edgesInto([edge.to]).every(({ isForEffects }) => isForEffects),
  );

  return [...groupBy(edges, ({ to }) => context.packageOf(to) ?? graph.modules[to])].flatMap(
    ([subject, group]): Candidate[] => {
      const isAskedFor = group.some((edge) =>
        ["effects", "require", "glob"].includes(statements.get(edge)?.form ?? ""),
      );
      // `import "./setup"` is how a project runs its own code.
      if (isAskedFor && context.isOwn(group[0].to)) return [];
      const cure = context.isOwn(group[0].to)
        ? 'If it has none that you need, import what you use from its own file, or declare "sideEffects" in your package.json.'
        : "If it has none that you need, import what you use from the file or package that defines it.";
      return [
        {
          kind: "effects",
          subject,
          title: isAskedFor ? `Drop ${subject} if its effects are not needed` : `Stop ${subject} shipping unused`,
          advice: isAskedFor
            ? "It is imported only for what it does when it loads. Delete the import if the browsers that you serve can do without that."
            : `An import brings it along, and nothing of it is used. The bundler keeps it for its side effects. ${cure}`,
          places: context.placesOf(group),
          isOptional: isAskedFor,
          change: { remove: { modules: new Set(unique(group.map(({ to }) => to))) } },
        },
      ];
    },
  );
}
