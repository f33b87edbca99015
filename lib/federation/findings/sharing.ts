// What goes wrong as the apps of one visit ask for their shared packages.
import { groupBy, unique } from "../../util/collections";
import { listOf } from "../../util/wording";
import { sharedAs } from "../app-index";
import type { Answer, Visit } from "../runtimes/visit";
import type { FederationFinding } from "../types";
import { atSite, placeOf } from "./place";

const UNCERTAIN =
  " Only the manifest calls it a singleton, which its writer does by default. Add the built code to be sure.";

export function sharingFindings(visit: Visit): FederationFinding[] {
  const byPackage = groupBy(visit.answers, ({ consume }) => consume.name);
  const findings = [...byPackage.values()].flatMap((answers) => [
    ...answers.flatMap((answer) => failure(answer, visit) ?? []),
    ...[...groupBy(answers, ({ consume }) => consume.scope).values()].flatMap((same) => conflict(same) ?? []),
    ...undecided(answers),
  ]);
  const under = visit.apps.length > 1 ? `Under ${visit.host.name}, ` : "";
  return findings.map((finding) => ({ ...finding, message: (under + finding.message).replace(/^the /, "The ") }));
}

const needs = ({ app, consume }: Answer): string => `${app.name} needs ${consume.requiredVersion ?? "any"}`;
const baseOf = ({ app, consume }: Answer): Pick<FederationFinding, "app" | "package"> => ({
  app: app.name,
  package: consume.name,
  ...placeOf(consume.site),
});

function failure(answer: Answer, { apps }: Visit): FederationFinding | undefined {
  const { app, consume, cause, version, provider, offered } = answer;
  const { name, requiredVersion, site } = consume;
  // A container on its own lacks the host that is meant to provide for it.
  const severity = apps.length === 1 && app.exposes.length > 0 ? "info" : "error";

  if (cause === "cannot-wait") {
    const isEager = sharedAs(app, name).some(({ eager }) => eager);
    const cure = isEager
      ? "This runtime waits for the remotes even if the package is eager."
      : `Or share ${name} with eager set.`;
    const message = `${app.name} uses the shared ${name}${atSite(site)} before any async boundary, so it will throw as it starts. Move the entry's code to a file that the entry loads with import(). ${cure}`;
    return { ...baseOf(answer), code: "no-async-boundary", severity, message };
  }
  if (cause === "not-provided") {
    // These runtimes log the fault, and the app goes on until it touches the package.
    const goesOn = app.rule === "first-match" || app.traits?.includes("module-cache");
    const scope = consume.scope === "default" ? "" : ` in the scope ${consume.scope}`;
    const message = `${app.name} uses ${name}${atSite(site)} with no copy of its own, and no app has provided one${scope} by then. ${goesOn ? "Its imports will be undefined" : "It will throw as it loads"}. Share ${name} from the host and use it there, or remove import: false.`;
    return {
      ...baseOf(answer),
      code: "shared-not-provided",
      severity: goesOn && severity === "error" ? "warning" : severity,
      message,
    };
  }
  if (cause === "range") {
    const fault = version ? `gets ${version} from ${provider?.name}` : `the apps provide only ${listOf(offered)}`;
    const message = `${app.name} strictly needs ${name} ${requiredVersion}, and ${fault}. It will throw as it loads. ${rangeCure(requiredVersion, version) ?? "Align the versions, or relax strictVersion."}`;
    return { ...baseOf(answer), code: "strict-version", severity, message };
  }
  if (answer.outcome === "out-of-range" && !consume.singleton) {
    const message = `${app.name} needs ${name} ${requiredVersion}, which no app provides, and will get ${version} from ${provider?.name}. Align the versions, or set strictVersion so that it uses its own copy.`;
    return { ...baseOf(answer), code: "version-out-of-range", severity: "warning", message };
  }
  return undefined;
}

/** A package manager's own kind of range, such as `workspace:*` or `catalog:`. */
const PROTOCOL = /^[a-z]+:/;

/** For the ranges that fail although the versions agree. */
function rangeCure(range: string | null, version: string | null): string | undefined {
  if (PROTOCOL.test(range ?? ""))
    return `The runtime cannot read ${range}, so set requiredVersion to a range or to false.`;
  return version?.includes("-") ? "Name the prerelease in requiredVersion, or align the versions." : undefined;
}

/** `answers` are for one package in one scope. */
function conflict(answers: Answer[]): FederationFinding | undefined {
  const singletons = answers.filter(({ consume }) => consume.singleton);
  const chosen = singletons.find(({ version }) => version);
  const outOfRange = singletons.filter(({ outcome, cause }) => outcome === "out-of-range" || cause === "range");
  const others = answers.filter(({ version }) => chosen && version && version !== chosen.version);
  const victim = outOfRange.at(0) ?? others.at(0);
  if (!victim || !chosen) return secondCopy(answers);

  const { name, requiredVersion } = victim.consume;
  const isCertain = (outOfRange.length ? outOfRange : singletons).some(({ consume }) => consume.isCertain);
  const fault = outOfRange.length
    ? `the singleton ${name} will be ${victim.version}, from ${victim.provider?.name}, but ${listOf(unique(outOfRange.map(needs)))}`
    : `${name} is a singleton for ${chosen.app.name}, at ${chosen.version}, but ${listOf(others.map((each) => `${needs(each)} and will load ${each.version}`))} beside it`;
  let cure = "Agree on one version, and mark it a singleton in every app.";
  if (outOfRange.length) cure = rangeCure(requiredVersion, victim.version) ?? cure;
  else if (chosen.app.rule === "same-version")
    cure = "This runtime shares only the very same version, so use one in every app.";
  const message = `${fault}. ${cure}${isCertain ? "" : UNCERTAIN}`;
  return { ...baseOf(victim), code: "singleton-conflict", severity: isCertain ? "error" : "warning", message };
}

/** A runtime without singletons cannot say that a package must be one, so any second copy is worth a word. */
function secondCopy(answers: Answer[]): FederationFinding | undefined {
  const victim = answers.find(
    ({ app, outcome, offered }) => app.rule === "first-match" && outcome === "own-copy" && offered.length,
  );
  if (!victim) return undefined;
  const message = `${needs(victim)} of ${victim.consume.name}, is offered ${listOf(victim.offered)}, and will load its own copy too. This runtime has no singletons. If the package must be one, agree on one version.`;
  return { ...baseOf(victim), code: "singleton-conflict", severity: "warning", message };
}

function undecided(answers: Answer[]): FederationFinding[] {
  const racing = answers.filter(({ otherwise }) => otherwise);
  const worse = racing.find(({ outcome, otherwise }) => outcome === "satisfied" && otherwise?.outcome !== "satisfied");
  const race = worse ?? racing.at(0);
  if (race) {
    const risk = worse ? `, and ${needs(worse)}` : "";
    const message = `the version of ${race.consume.name} depends on which remote's entry arrives first. ${race.app.name} will get ${race.version ?? "none"} or ${race.otherwise?.version ?? "none"}${risk}. Use the package in the host, so that it is chosen with all remotes known.`;
    return [{ ...baseOf(race), code: "not-checked", severity: worse ? "warning" : "info", message }];
  }
  const unknown = answers.find(({ outcome }) => outcome === "unknown");
  if (!unknown) return [];
  const message = `the version of ${unknown.consume.name} that ${unknown.app.name} gets cannot be told, as a manifest or stats file gives no usable version or range. Add the built code.`;
  return [{ ...baseOf(unknown), code: "not-checked", severity: "info", message }];
}
