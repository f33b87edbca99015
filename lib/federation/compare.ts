import { groupBy, unique } from "../util/collections";
import type { Federation } from "./types";

export interface FederationChange {
  kind: "app" | "edge" | "expose" | "version" | "finding";
  status: "added" | "removed" | "changed";
  subject: string;
  base: string | null;
  head: string | null;
}

/** The apps, edges, exposes, resolved versions and findings that differ between two graphs. */
export function compareFederations(base: Federation, head: Federation): FederationChange[] {
  const changes = (
    kind: FederationChange["kind"],
    factsOf: (graph: Federation) => [subject: string, value: string][],
  ): FederationChange[] => {
    const [before, after] = [new Map(factsOf(base)), new Map(factsOf(head))];
    return unique([...before.keys(), ...after.keys()])
      .filter((subject) => before.get(subject) !== after.get(subject))
      .map((subject) => ({
        kind,
        subject,
        status: statusOf(before.has(subject), after.has(subject)),
        base: before.get(subject) ?? null,
        head: after.get(subject) ?? null,
      }));
  };
  return [
    ...changes("app", ({ apps }) => apps.map(({ name, rule }) => [name, rule])),
    ...changes("edge", ({ edges }) =>
      edges.map(({ from, to, modules }) => [`${from} → ${to}`, modules.toSorted().join(", ")]),
    ),
    ...changes("expose", ({ apps }) =>
      apps.flatMap(({ name, exposes }) => exposes.map((expose): [string, string] => [`${name}/${expose}`, ""])),
    ),
    ...changes("version", ({ resolutions }) =>
      [...groupBy(resolutions, (each) => `${each.package} for ${each.app} under ${each.host}`)].map(
        ([subject, same]) => [subject, unique(same.map(({ version, outcome }) => version ?? outcome)).join(", ")],
      ),
    ),
    ...changes("finding", ({ findings }) =>
      findings.map(({ code, app, package: packageName, module, remote, name }) => [
        `${code}: ${[app, packageName ?? module ?? remote, name].filter(Boolean).join(", ")}`,
        "",
      ]),
    ),
  ];
}

function statusOf(wasThere: boolean, isThere: boolean): FederationChange["status"] {
  if (!wasThere) return "added";
  return isThere ? "changed" : "removed";
}
