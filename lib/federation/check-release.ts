import { unique } from "../util/collections";
import { federate, keyOfFinding } from "./federate";
import { keyOfModule } from "./findings/place";
import { identityOf } from "./names";
import type { FederationFinding, PlacedApp, RemoteMapping } from "./types";

interface Release {
  candidate: PlacedApp;
  /** The build that it replaces. */
  current: PlacedApp | undefined;
  others: PlacedApp[];
  environment: string;
}

/**
 * What would newly go wrong if `candidate` took its place among the apps that are live in `environment`, and what could
 * not be checked of it.
 */
export function checkRelease(
  candidate: PlacedApp,
  live: readonly PlacedApp[],
  environment: string,
  mappings: readonly RemoteMapping[] = [],
): FederationFinding[] {
  const current = live.find((app) => identityOf(app) === identityOf(candidate));
  const others = live.filter((app) => app !== current);
  const place = current ? live.indexOf(current) : live.length;
  const next = federate(live.toSpliced(place, 1, candidate), mappings);
  const { name } = next.apps[place];

  // A fault that grows from a warning to an error is new.
  const keyOf = (finding: FederationFinding): string => finding.severity + keyOfFinding(finding);
  const known = new Set(federate(live, mappings).findings.map(keyOf));
  const release = { candidate: { ...candidate, name }, current, others, environment };
  return next.findings.flatMap((finding): FederationFinding[] => {
    const isUnlinked = finding.code === "unlinked-app" && finding.app === name;
    // A remote is rightly released before its first host, so that is said, but breaks nothing.
    const severity = isUnlinked ? "info" : finding.severity;
    const isNew = severity !== "info" && !known.has(keyOf(finding));
    const isUnchecked =
      finding.app === name && (finding.code === "not-checked" || (isUnlinked && finding.severity !== "info"));
    return isNew || isUnchecked
      ? [{ ...finding, severity, message: `${headlineOf(finding, release)} ${finding.message}` }]
      : [];
  });
}

function headlineOf(finding: FederationFinding, { candidate, current, others, environment }: Release): string {
  const { code, app, remote, module = "", package: packageName, name = "" } = finding;
  const before = remote === candidate.name ? current?.exposes.find((expose) => expose.name === module) : undefined;
  if (code === "missing-expose" && before)
    return `This build removes ${keyOfModule(module)}, which ${app} uses in ${environment}.`;
  if (code === "missing-export" && before?.exports?.includes(name))
    return `This build removes the export ${name} of ${keyOfModule(module)}, which ${app} uses in ${environment}.`;

  const needed = candidate.shared.find((use) => use.name === packageName)?.requiredVersion;
  const provided = unique(
    others.flatMap(({ shared }) => shared.find((use) => use.name === packageName)?.version ?? []),
  );
  if ((code === "singleton-conflict" || code === "strict-version") && needed && provided.length)
    return `This build needs ${packageName} ${needed}, ${environment} has ${provided.join(" and ")}.`;
  return `Against ${environment}:`;
}
