import { firstNonEmpty, groupByEach, reachable, unique } from "../../util/collections";
import { plural } from "../../util/wording";
import type { UseEdge } from "../code-graph";
import { isConduit, NONE } from "../units/unit";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

const FEWEST_MEMBERS = 5;
/** Of `var name = {}`. */
const LONGEST_VARIABLE = 16;

/** A bundler makes a namespace object only if code indexes it or passes it on, and then must keep every export. */
export function wholeNamespaces(context: SavingsContext): Candidate[] {
  const { units } = context.graph;
  const namespaces = [...units.keys()].filter((index) => units[index].role === "namespace");
  if (!namespaces.length) return [];
  const users = groupByEach(units.keys(), (index) => units[index].uses);
  return namespaces.flatMap((namespace) => namingMembers(context, namespace, users) ?? []);
}

function namingMembers(
  context: SavingsContext,
  namespace: number,
  users: ReadonlyMap<number, number[]>,
): Candidate | null {
  const { units, modules } = context.graph;
  // The variable that a namespace is filled into is no member of it.
  const members = context.simulator.conduits
    .endsOf(units[namespace])
    .uses.filter((index) => !units[index].uses.includes(namespace));
  if (members.length < FEWEST_MEMBERS) return null;

  const holders = [...reachable([namespace], (index) => (passesOn(context, index) ? (users.get(index) ?? []) : []))];
  const conduits = holders.filter((index) => passesOn(context, index));
  const readers = holders.filter((index) => !passesOn(context, index) && units[index].role !== "module");
  const takers = new Set(readers.map((index) => units[index].module));
  takers.delete(NONE);
  if (!takers.size || ![...takers].every((module) => context.isOwn(module))) return null;

  const behind = unique([...conduits, ...members].map((index) => units[index].module));
  const edges = importsOfNamespace(context, takers, behind);
  if (!edges.length) return null;
  const subject = context.packageOf(edges[0].to) ?? modules[edges[0].to];
  return {
    kind: "namespace",
    subject,
    title: `Name what you use of ${edges[0].at?.specifier ?? subject}`,
    advice: `Its namespace is indexed at run time or passed on, so all ${plural(members.length, "export")} ship. Import those that you need by name, and put them in an object of your own if you look them up.`,
    places: context.placesOf(edges),
    isUpperBound: true,
    change: { remove: { units: new Set([namespace]) } },
  };
}

/** The variable that a namespace is filled into, or the inlined call that makes it, is no use of it. */
function passesOn(context: SavingsContext, index: number): boolean {
  const { units } = context.graph;
  const { role, uses, module, bytes } = units[index];
  if (isConduit(units[index]) || role === "namespace") return true;
  if (role === "inlined") return !context.isOwn(module);
  return (
    role === "declaration" && bytes <= LONGEST_VARIABLE && uses.length === 1 && units[uses[0]].role === "namespace"
  );
}

/** The edges by which some modules get at others. If the sources tell, only those of an `import * as` or a glob. */
function importsOfNamespace(
  context: SavingsContext,
  takers: ReadonlySet<number>,
  behind: readonly number[],
): UseEdge[] {
  const all = context.edgesInto(behind.filter((module) => !takers.has(module))).filter(({ from }) => takers.has(from));
  const whole = all.filter((edge) => ["namespace", "glob"].includes(context.statements.get(edge)?.form ?? ""));
  return firstNonEmpty(whole, all);
}
