import type { Provide } from "../../report/federation-app";
import { DEFAULT_SCOPE } from "../federation/remote-use";
import type { Script } from "../federation/script";
import { ancestorsOf, functionAround, keyOf, literalOf, type Node, nodesIn } from "../federation/syntax";
import type { Value } from "../federation/value";
import { type Load, loadOf } from "./chunks";

export type BuiltProvide = Provide & Load;

/** The packages that a runtime offers, and the name that it offers them under. */
export function providesIn(script: Script): { provides: BuiltProvide[]; uniqueName: string | undefined } {
  const [data] = script.valuesNamed("initializeSharingData").filter((value) => value.isObject);
  return data ? fromData(data) : fromRegistrations(script);
}

/** Rspack writes a table. Beside the packages it lists the ids of remotes. */
function fromData(data: Value): ReturnType<typeof providesIn> {
  const provides = data.get("scopeToSharingDataMapping").entries.flatMap(([scope, rows]) =>
    rows.items.flatMap((row): BuiltProvide[] => {
      const name = row.get("name").text;
      const version = row.get("version").text ?? null;
      return name
        ? [{ name, scope, version, eager: row.get("eager").flag ?? false, ...loadOf(row.get("factory")) }]
        : [];
    }),
  );
  return { provides, uniqueName: data.get("uniqueName").text };
}

/**
 * webpack calls `register(name, version, factory, eager)`, which ends in `versions[version] = { get, from, eager }`.
 * A minifier dissolves that function if there is one call, so this starts from the assignment.
 */
function fromRegistrations(script: Script): ReturnType<typeof providesIn> {
  const provides: BuiltProvide[] = [];
  let uniqueName: string | undefined;
  for (const object of script.objects) {
    const assignment = object.parent;
    if (object.properties.map(keyOf).sort().join() !== "eager,from,get") continue;
    if (assignment?.type !== "AssignmentExpression" || assignment.left.type !== "MemberExpression") continue;
    const slot = assignment.left;
    const outside = script.valueOf(object);
    uniqueName ??= outside.get("from").text;

    const register = functionAround(object);
    const isDissolved = !register || keyAt(slot, outside) !== undefined;
    const contexts: [Node, Value][] = isDissolved
      ? [[object, outside]]
      : script.callsOf(register).map((call) => [call, outside.within(register, call)]);
    for (const [place, context] of contexts) {
      const offer = context.at(object);
      const name = packageOf(context.at(slot.object));
      const version = keyAt(slot, context) ?? null;
      const eager = isEager(offer.get("eager"));
      if (name) provides.push({ name, scope: scopeAround(place), version, eager, ...loadOf(offer.get("get")) });
    }
  }
  return { provides, uniqueName };
}

function keyAt(member: Node, context: Value): string | undefined {
  if (member.type !== "MemberExpression") return undefined;
  return member.computed ? context.at(member.property).id : keyOf(member);
}

/** The name in `scope[name] = scope[name] || {}`, however that is shortened. */
function packageOf(versions: Value): string | undefined {
  const [member] = versions.node ? nodesIn(versions.node, "MemberExpression") : [];
  return member && keyAt(member, versions);
}

/** It is written as `!!eager`. */
function isEager(flag: Value): boolean {
  const { node } = flag;
  if (node?.type !== "UnaryExpression" || node.argument.type !== "UnaryExpression") return flag.flag ?? false;
  return flag.at(node.argument.argument).flag ?? false;
}

/** The registrations stand in a `switch` over the scope's name, or in what a minifier makes of one. */
function scopeAround(registration: Node): string {
  for (const ancestor of ancestorsOf(registration)) {
    let test: Node | null | undefined;
    if ("test" in ancestor) test = ancestor.test;
    else if (ancestor.type === "LogicalExpression") test = ancestor.left;
    const operands = test?.type === "BinaryExpression" ? [test.left, test.right] : [test];
    const name = operands.map(literalOf).find((literal) => typeof literal === "string");
    if (name !== undefined) return name;
  }
  return DEFAULT_SCOPE;
}
