import type { FederationApp, SharedUse } from "../report/federation-app";
import { describeSizes, largestFirst, totalOf } from "../report/sizes";
import { groupBy, unique } from "../util/collections";
import { listOf } from "../util/wording";
import type { FederationFinding, Resolution } from "./types";

/** One host and all that it loads, host first. */
export interface Visit {
  apps: FederationApp[];
  resolutions: Resolution[];
}

const SMALLEST_DUPLICATE = 2000;
const UNCERTAIN =
  " Only the manifest calls it a singleton, which its writer does by default. Add the stats to be sure.";

export function linkFindings(apps: readonly FederationApp[]): FederationFinding[] {
  return apps.flatMap((app) => {
    const ofRemotes = app.remotes.flatMap(({ name, modules, areModulesCertain }): FederationFinding[] => {
      const remote = apps.find((candidate) => candidate.name === name);
      const base = { app: app.name, remote: name };
      if (!remote) {
        const message = `${app.name} loads the remote ${name}${modules.length ? ` for ${listOf(modules.map((module) => `./${module}`))}` : ""}, which is not among these apps, so it cannot be checked. Add its build, or remove the remote.`;
        return [{ ...base, code: "missing-remote", severity: "warning", message }];
      }
      return modules
        .filter((module) => !remote.exposes.some((expose) => expose.name === module))
        .map((module) => ({
          ...base,
          code: "missing-expose",
          severity: areModulesCertain ? "error" : "warning",
          module,
          message: `${app.name} uses ./${module} of ${name}, which does not expose it. That import will fail at run time. Expose it, or change the import.${areModulesCertain ? "" : " The import was guessed from a string in the code."}`,
        }));
    });

    const uses = apps.flatMap((other) => other.remotes.filter(({ name }) => name === app.name));
    const isJudgeable =
      uses.length > 0 && uses.every(({ modules, areModulesCertain }) => areModulesCertain || modules.length);
    const unused = isJudgeable
      ? app.exposes.filter((expose) => !uses.some(({ modules }) => modules.includes(expose.name)))
      : [];
    const message = `${app.name} exposes ${listOf(unused.map(({ name }) => `./${name}`))}, which none of these apps imports. Unless another app or a run-time loadRemote does, remove ${unused.length > 1 ? "them" : "it"}.`;
    return [
      ...ofRemotes,
      ...(unused.length ? [{ code: "unused-expose" as const, severity: "info" as const, app: app.name, message }] : []),
    ];
  });
}

export function sharingFindings({ apps, resolutions }: Visit): FederationFinding[] {
  const useOf = (resolution: Resolution): SharedUse | undefined =>
    apps.find(({ name }) => name === resolution.app)?.shared.find(({ name }) => name === resolution.package);
  return [...groupBy(resolutions, (resolution) => resolution.package)].flatMap(([name, all]) => {
    const findings: FederationFinding[] = [];
    const under = apps.length > 1 ? `Under ${apps[0].name}, ` : "";
    for (const failing of all.filter(({ outcome }) => outcome === "throws")) {
      const message = `${under}${failing.app} strictly needs ${name} ${useOf(failing)?.requiredVersion ?? ""}, and ${failing.version ? `gets ${failing.version} from ${failing.provider}` : "no app provides that"}. It will throw as it loads. Align the versions, or relax strictVersion.`;
      findings.push({
        code: "strict-version",
        severity: apps.length > 1 ? "error" : "info",
        app: failing.app,
        package: name,
        message,
      });
    }

    const singletons = all.filter((each) => useOf(each)?.singleton);
    const [chosen] = singletons;
    const outOfRange = singletons.filter(
      ({ outcome, version }) => version && outcome !== "satisfied" && outcome !== "own-copy",
    );
    const others = all.filter(({ version }) => chosen?.version && version && version !== chosen.version);
    const [victim] = [...outOfRange, ...others];
    if (!victim) return findings;
    const isCertain = (outOfRange.length ? outOfRange : singletons).some((each) => useOf(each)?.isCertain);
    const needs = (each: Resolution): string => `${each.app} needs ${useOf(each)?.requiredVersion ?? "any"}`;
    const fault = outOfRange.length
      ? `the singleton ${name} will be ${victim.version}, from ${victim.provider}, but ${listOf(outOfRange.map(needs))}`
      : `${name} is a singleton for ${chosen.app}, at ${chosen.version}, but ${listOf(others.map((each) => `${needs(each)} and will load ${each.version}`))} beside it`;
    const message =
      `${under}${fault}. Agree on one version, and mark it a singleton in every app.${isCertain ? "" : UNCERTAIN}`.replace(
        /^t/,
        "T",
      );
    return [
      ...findings,
      {
        code: "singleton-conflict",
        severity: isCertain ? "error" : "warning",
        app: victim.app,
        package: name,
        message,
      },
    ];
  });
}

export function duplicateFindings({ apps }: Visit): FederationFinding[] {
  const copies = apps.flatMap((app, index) =>
    app.packages
      .filter(
        ({ name }) =>
          !name.startsWith("@module-federation/") &&
          !app.shared.some((use) => use.name === name || use.name.startsWith(`${name}/`)),
      )
      // Of a remote, only what its exposes bring is loaded, where that is known.
      .map((found) => ({
        app: app.name,
        name: found.name,
        ...totalOf([index && app.exposes.some(({ files }) => files.length) ? found.exposed : found]),
      }))
      .filter(({ bytes }) => bytes),
  );
  return [...groupBy(copies, ({ name }) => name)].flatMap(([name, all]): FederationFinding[] => {
    const sharers = apps
      .filter(({ shared }) => shared.some((use) => use.name === name && use.version))
      .map((app) => app.name);
    const cost = totalOf(all.sort(largestFirst).slice(sharers.length ? 0 : 1));
    if (cost.bytes < SMALLEST_DUPLICATE) return [];
    const message = `${name} is bundled unshared by ${listOf(all.map(({ app }) => app).sort())}${sharers.length ? `, although ${listOf(sharers)} can provide it` : ""}. Sharing it would save a visit to ${apps[0].name} ${describeSizes(cost)}. Add it to each app's shared packages.`;
    return [
      { code: "unshared-duplicate", severity: "warning", app: all[all.length - 1].app, package: name, cost, message },
    ];
  });
}

export function nativeHostFindings({ apps: [host] }: Visit): FederationFinding[] {
  const uses = ["react", "react-native"]
    .map((name) => ({ name, use: host.shared.find((use) => use.name === name) }))
    .filter(({ use }) => !use?.eager);
  if (!host.isNative || !host.remotes.length || host.exposes.length || !uses.length) return [];
  const isCertain = uses.some(({ use }) => use?.eager !== null);
  const names = listOf(unique(uses.map(({ name }) => name)));
  const message = isCertain
    ? `The React Native host ${host.name} does not share ${names} eagerly. The app must register its root component before anything can be fetched, so it will fail at start. Share both with eager and singleton set.`
    : `The build does not tell whether the React Native host ${host.name} shares ${names} eagerly, as it must. Add its stats to check.`;
  return [{ code: "host-not-eager", severity: isCertain ? "error" : "info", app: host.name, message }];
}
