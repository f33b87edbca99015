// What could not be linked or read, since silence must mean that all is well.
import { listOf } from "../../util/wording";
import type { Link } from "../links";
import type { FederationFinding, PlacedApp } from "../types";
import { keyOfModule, placeOf } from "./place";

export function missingRemote({ from, use, rivals }: Link): FederationFinding {
  const what = use.isNameless
    ? `a remote from ${use.entry ?? "an address that its code works out"}`
    : `the remote ${use.name}`;
  const modules = use.modules.length ? ` for ${listOf(use.modules.map(keyOfModule))}` : "";
  const fault = rivals
    ? `which could be ${rivals.map(({ name }) => name).join(" or ")}, so it cannot be checked. Map it by hand.`
    : "which is not among these apps, so it cannot be checked. Add its build, map it by hand, or remove the remote.";
  return {
    code: "missing-remote",
    severity: "warning",
    app: from.name,
    remote: use.name,
    ...placeOf(use.imports?.[0]?.site),
    message: `${from.name} loads ${what}${modules}, ${fault}`,
  };
}

/** A container that nothing loads was checked against no host. */
export function unlinkedApps(apps: readonly PlacedApp[], links: readonly Link[]): FederationFinding[] {
  if (apps.length < 2) return [];
  const loaded = new Set(links.map(({ to }) => to));
  const loading = new Set(links.filter(({ to }) => to).map(({ from }) => from));
  const unloaded = apps.filter((app) => app.exposes.length > 0 && !loaded.has(app));
  return unloaded.map((app) => ({
    code: "unlinked-app",
    // An app that loads others is a host, and what it exposes besides matters less.
    severity: loading.has(app) ? "info" : "warning",
    app: app.name,
    message: `None of these apps is seen to load ${app.name}, so its exposes were not checked against a host. Add its host's build. If a host finds its remotes at run time, map it by hand as HOST:${app.name}=${app.name}.`,
  }));
}

export function unreadParts({ name, gaps = [] }: PlacedApp): FederationFinding[] {
  const message = `${name} could not be checked in full. ${gaps.join(" ")}`;
  return gaps.length ? [{ code: "not-checked", severity: "info", app: name, message }] : [];
}
