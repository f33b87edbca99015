// Packages that apps bundle for themselves.
import type { FederationApp } from "../../report/federation-app";
import { describeSizes, largestFirst, totalOf } from "../../report/sizes";
import { groupBy, unique } from "../../util/collections";
import { listOf } from "../../util/wording";
import type { Visit } from "../runtimes/visit";
import type { FederationFinding } from "../types";

const SMALLEST_DUPLICATE = 2000;

/** Each app needs its own copy of these to get as far as sharing anything. */
const BUNDLER_RUNTIME =
  /^(@module-federation\/|@rspack\/|@originjs\/|@softarc\/|@callstack\/repack$|(webpack|rspack|vite|rolldown|metro-runtime|es-module-shims|css-loader|style-loader|mini-css-extract-plugin)$)/;

const shares = ({ shared }: FederationApp, name: string): boolean =>
  shared.some((use) => use.name === name || use.name.startsWith(`${name}/`));

export function copyFindings(visit: Visit): FederationFinding[] {
  const singletons = singletonFindings(visit);
  const reported = new Set(singletons.map((finding) => finding.package));
  return [...singletons, ...duplicateFindings(visit).filter((finding) => !reported.has(finding.package))];
}

function singletonFindings({ host, apps }: Visit): FederationFinding[] {
  const singletons = host.shared.filter(({ singleton }) => singleton);
  return apps.slice(1).flatMap((app): FederationFinding[] => {
    const unshared = singletons.filter(({ name }) => !app.shared.some((use) => use.name === name));
    if (!app.ownCopies) {
      const names = unique(unshared.map(({ name }) => name).filter((name) => !shares(app, name) && !isSubpath(name)));
      const message = `${app.name} does not share ${listOf(names)}, which ${host.name} has as ${names.length > 1 ? "singletons" : "a singleton"}. Whether it bundles a copy of its own cannot be told without its source maps or stats.`;
      return names.length ? [{ code: "not-checked", severity: "info", app: app.name, remote: host.name, message }] : [];
    }
    return unshared.flatMap(({ name, isCertain }): FederationFinding[] => {
      const copy = app.ownCopies?.find((each) => each.name === name);
      if (!copy || shares(app, name)) return [];
      const size = app.packages.find((each) => each.name === name)?.exposed;
      const cost = size?.bytes ? size : undefined;
      const message = `${name} is a singleton for ${host.name}, but ${app.name} does not share it, and bundles a copy of its own in ${copy.file}${cost ? `, ${describeSizes(cost)}` : ""}. Two copies will run, each with its own state. Add it to the shared packages of ${app.name}, as a singleton.`;
      const severity = isCertain ? "error" : "warning";
      return [
        {
          code: "singleton-not-shared",
          severity,
          app: app.name,
          package: name,
          file: copy.file,
          ...(cost && { cost }),
          message,
        },
      ];
    });
  });
}

const isSubpath = (name: string): boolean => name.split("/").length > (name.startsWith("@") ? 2 : 1);

function duplicateFindings({ apps }: Visit): FederationFinding[] {
  const copies = apps.flatMap((app, index) =>
    app.packages
      .filter(({ name }) => !BUNDLER_RUNTIME.test(name) && !shares(app, name))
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
