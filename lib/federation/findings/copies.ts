// Packages that apps bundle for themselves.
import type { SharedUse } from "../../report/federation-app";
import { describeSizes, largestFirst, sizesOf, totalOf } from "../../report/sizes";
import { groupBy, groupByEach, unique } from "../../util/collections";
import { foldersOf } from "../../util/paths";
import { listOf } from "../../util/wording";
import { named } from "../app-index";
import type { Visit } from "../runtimes/visit";
import type { FederationFinding, PlacedApp } from "../types";

const SMALLEST_DUPLICATE = 2000;

/** Each app needs its own copy of these to get as far as sharing anything. */
const BUNDLER_RUNTIME =
  /^(@module-federation\/|@rspack\/|@originjs\/|@softarc\/|@callstack\/repack$|(webpack|rspack|vite|rolldown|metro-runtime|es-module-shims|css-loader|style-loader|mini-css-extract-plugin)$)/;

export function copyFindings(visit: Visit): FederationFinding[] {
  const shares = sharingIn(visit);
  const singletons = visit.apps.slice(1).flatMap((app) => singletonFindings(visit.host, app, shares));
  const reported = new Set(singletons.map((finding) => finding.package));
  return [...singletons, ...duplicateFindings(visit, shares).filter((finding) => !reported.has(finding.package))];
}

/** Whether an app shares a package, or a path in it such as `react-dom/client`. */
type Shares = (app: PlacedApp, name: string) => boolean;

function sharingIn({ apps }: Visit): Shares {
  const namesOf = ({ shared }: PlacedApp): string[] => shared.flatMap(({ name }) => [name, ...foldersOf(name)]);
  const names = new Map(apps.map((app) => [app, new Set(namesOf(app))]));
  return (app, name) => names.get(app)?.has(name) ?? false;
}

function singletonFindings(host: PlacedApp, app: PlacedApp, shares: Shares): FederationFinding[] {
  const unshared = host.shared.filter(({ name, singleton }) => singleton && !shares(app, name));
  if (app.ownCopies) return unshared.flatMap((singleton) => ownCopyOf(singleton, host, app) ?? []);

  const names = unique(unshared.map(({ name }) => name).filter((name) => !isSubpath(name)));
  if (!names.length) return [];
  const message = `${app.name} does not share ${listOf(names)}, which ${host.name} has as ${names.length > 1 ? "singletons" : "a singleton"}. Whether it bundles a copy of its own cannot be told without its source maps or stats.`;
  return [{ code: "not-checked", severity: "info", app: app.name, remote: host.name, message }];
}

function ownCopyOf({ name, isCertain }: SharedUse, host: PlacedApp, app: PlacedApp): FederationFinding | undefined {
  const [copy] = named(app.ownCopies ?? [], name);
  if (!copy) return undefined;
  const size = named(app.packages, name)[0]?.exposed;
  const cost = size?.bytes ? size : undefined;
  const place = cost ? `${copy.file}, ${describeSizes(cost)}` : copy.file;
  return {
    code: "singleton-not-shared",
    severity: isCertain ? "error" : "warning",
    app: app.name,
    package: name,
    file: copy.file,
    ...(cost && { cost }),
    message: `${name} is a singleton for ${host.name}, but ${app.name} does not share it, and bundles a copy of its own in ${place}. Two copies will run, each with its own state. Add it to the shared packages of ${app.name}, as a singleton.`,
  };
}

const isSubpath = (name: string): boolean => name.split("/").length > (name.startsWith("@") ? 2 : 1);

function duplicateFindings({ host, apps }: Visit, shares: Shares): FederationFinding[] {
  const copies = apps.flatMap((app) => {
    // Of a remote, only what its exposes bring is loaded, where that is known.
    const isOnlyExposed = app !== host && app.exposes.some(({ files }) => files.length);
    return app.packages
      .filter(({ name }) => !BUNDLER_RUNTIME.test(name) && !shares(app, name))
      .map((found) => ({ app: app.name, name: found.name, ...sizesOf(isOnlyExposed ? found.exposed : found) }))
      .filter(({ bytes }) => bytes);
  });
  const providers = groupByEach(apps, ({ shared }) =>
    unique(shared.filter(({ version }) => version).map(({ name }) => name)),
  );

  return [...groupBy(copies, ({ name }) => name)].flatMap(([name, all]): FederationFinding[] => {
    const sharers = providers.get(name)?.map((app) => app.name) ?? [];
    // Unless some app provides it already, the largest copy would stay.
    const cost = totalOf(all.sort(largestFirst).slice(sharers.length ? 0 : 1));
    if (cost.bytes < SMALLEST_DUPLICATE) return [];
    const bundlers = listOf(all.map(({ app }) => app).sort());
    const although = sharers.length ? `, although ${listOf(sharers)} can provide it` : "";
    const message = `${name} is bundled unshared by ${bundlers}${although}. Sharing it would save a visit to ${host.name} ${describeSizes(cost)}. Add it to each app's shared packages.`;
    return [
      { code: "unshared-duplicate", severity: "warning", app: all[all.length - 1].app, package: name, cost, message },
    ];
  });
}
