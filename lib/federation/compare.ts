import { unique } from "../util/collections";
import { federate, keyOfFinding } from "./federate";
import type { Federation, FederationFinding, PlacedApp } from "./types";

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
        status: !before.has(subject) ? "added" : !after.has(subject) ? "removed" : "changed",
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
      resolutions.map((each) => [`${each.package} for ${each.app} under ${each.host}`, each.version ?? each.outcome]),
    ),
    ...changes("finding", ({ findings }) =>
      findings.map(({ code, app, package: name, module, remote }) => [
        `${code}: ${[app, name ?? module ?? remote].filter(Boolean).join(", ")}`,
        "",
      ]),
    ),
  ];
}

/** What would newly go wrong if `candidate` took its place among the apps that are live in `environment`. */
export function checkRelease(
  candidate: PlacedApp,
  live: readonly PlacedApp[],
  environment: string,
): FederationFinding[] {
  const current = live.find(({ name }) => name === candidate.name);
  const known = new Set(federate(live).findings.map(keyOfFinding));
  const next = federate(
    [...live.filter((app) => app !== current), candidate].sort(
      (a, b) =>
        (live.indexOf(a === candidate && current ? current : a) >>> 0) -
        (live.indexOf(b === candidate && current ? current : b) >>> 0),
    ),
  );

  const headlineOf = ({ code, app, remote, module, package: name }: FederationFinding): string => {
    if (
      code === "missing-expose" &&
      remote === candidate.name &&
      current?.exposes.some((expose) => expose.name === module)
    )
      return `This build removes ./${module}, which ${app} uses in ${environment}.`;
    const needed = candidate.shared.find((use) => use.name === name)?.requiredVersion;
    const provided = unique(
      live.flatMap((other) =>
        other === current ? [] : (other.shared.find((use) => use.name === name)?.version ?? []),
      ),
    );
    const isAboutVersions = (code === "singleton-conflict" || code === "strict-version") && needed && provided.length;
    return isAboutVersions
      ? `This build needs ${name} ${needed}, ${environment} has ${provided.join(" and ")}.`
      : `Against ${environment}:`;
  };
  return next.findings
    .filter((finding) => finding.severity !== "info" && !known.has(keyOfFinding(finding)))
    .map((finding) => ({ ...finding, message: `${headlineOf(finding)} ${finding.message}` }));
}
