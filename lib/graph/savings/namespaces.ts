import { getOrCreate, reachable, unique } from "../../util/collections";
import { plural } from "../../util/wording";
import { isConduit, NONE } from "../units/unit";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

const FEWEST_MEMBERS = 5;
/** Of `var name = {}`. */
const LONGEST_VARIABLE = 16;

/** A bundler makes a namespace object only if code indexes it or passes it on, and then must keep every export. */
export function wholeNamespaces(context: SavingsContext): Candidate[] {
  const { units, modules } = context.graph;
  const namespaces = [...units.keys()].filter((index) => units[index].role === "namespace");
  const users = new Map<number, number[]>();
  for (const [index, { uses }] of namespaces.length ? units.entries() : [])
    for (const target of uses) getOrCreate(users, target, () => []).push(index);
  /** The variable that a namespace is filled into, or the inlined call that makes it, is no use of it. */
  const passesOn = (index: number): boolean => {
    const { role, uses, module } = units[index];
    if (isConduit(units[index]) || role === "namespace") return true;
    const isVariable = role === "declaration" && uses.length === 1 && units[uses[0]].role === "namespace";
    return (isVariable && units[index].bytes <= LONGEST_VARIABLE) || (role === "inlined" && !context.isOwn(module));
  };

  return namespaces.flatMap((namespace): Candidate[] => {
    const members = context.simulator.conduits
      .endsOf(units[namespace])
      .uses.filter((index) => !units[index].uses.includes(namespace));
    if (members.length < FEWEST_MEMBERS) return [];
    const holders = [...reachable([namespace], (index) => (passesOn(index) ? (users.get(index) ?? []) : []))];
    const takers = new Set(
      holders.filter((index) => !passesOn(index) && units[index].role !== "module").map((index) => units[index].module),
    );
    takers.delete(NONE);
    if (!takers.size || ![...takers].every((module) => context.isOwn(module))) return [];

    const behind = unique([...holders.filter(passesOn), ...members].map((index) => units[index].module));
    const all = context
      .edgesInto(behind.filter((module) => !takers.has(module)))
      .filter(({ from }) => takers.has(from));
    const whole = all.filter((edge) => ["namespace", "glob"].includes(context.statements.get(edge)?.form ?? ""));
    const edges = whole.length ? whole : all;
    if (!edges.length) return [];
    const subject = context.packageOf(edges[0].to) ?? modules[edges[0].to];
    return [
      {
        kind: "namespace",
        subject,
        title: `Name what you use of ${edges[0].at?.specifier ?? subject}`,
        advice: `Its namespace is indexed at run time or passed on, so all ${plural(members.length, "export")} ship. Import those that you need by name, and put them in an object of your own if you look them up.`,
        places: context.placesOf(edges),
        isUpperBound: true,
        change: { remove: { units: new Set([namespace]) } },
      },
    ];
  });
}
