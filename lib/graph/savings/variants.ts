import { findVariantSets, typicalMember, type VariantSet } from "../../analysis/variants";
import { groupBy, maxBy } from "../../util/collections";
import { formatCount, listOf } from "../../util/wording";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** All the locales, languages or icons of something, brought by one module that lists them. */
export function allVariants(context: SavingsContext): Candidate[] {
  return context.report.files.flatMap(({ modules }) => findVariantSets(modules)).flatMap((set) => trim(context, set));
}

function trim(context: SavingsContext, set: VariantSet): Candidate[] {
  const memberOf = new Map<number, string>();
  for (const [name, modules] of set.members)
    for (const { path } of modules) memberOf.set(context.draft.moduleAt(path), name);
  const byUser = [...groupBy(context.edgesInto(memberOf.keys()), ({ from }) => from).values()];
  const membersBehind = (edges: (typeof byUser)[number]): Set<string | undefined> =>
    new Set(edges.map(({ to }) => memberOf.get(to)));
  const listing = maxBy(byUser, (edges) => membersBehind(edges).size);
  if (!listing || membersBehind(listing).size < set.members.size / 2) return [];
  // Icons that somebody imported one by one are all wanted. Locales never are all at once.
  const isPicked = listing.every((edge) => context.isOwn(edge.from) && context.statements.get(edge)?.form === "names");
  if (isPicked && set.noun !== "locales") return [];

  // Those that other code uses, such as the default locale, stay anyway.
  const needed = membersBehind(byUser.filter((edges) => edges !== listing).flat());
  const typical = typicalMember(set);
  const dropped = [...memberOf].filter(([, name]) => name !== typical && !needed.has(name)).map(([module]) => module);
  const subject = set.package ?? set.folder;
  const examples = listOf([...set.members.keys()].sort(), 3);
  return [
    {
      kind: "variants",
      subject,
      title: `Keep one of the ${formatCount(set.members.size)} ${set.noun} of ${subject}`,
      advice: `They come all together (${examples}). Import those that you need, each by its own path, or load the one that a user needs with import(). The figure keeps one of middle size.`,
      places: context.placesOf(listing),
      change: { remove: { modules: new Set(dropped) } },
    },
  ];
}
