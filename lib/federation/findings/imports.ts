// Whether remotes have the modules and names that are imported from them.
import type { Expose, RemoteImport, RemoteUse, Site } from "../../report/federation-app";
import { listOf } from "../../util/wording";
import { named } from "../app-index";
import type { ResolvedLink } from "../links";
import type { FederationFinding, PlacedApp } from "../types";
import { atSite, keyOfModule, placeOf } from "./place";

const MOST_EXPORTS_NAMED = 6;

/** Facts that were stored before `imports` have only the modules. */
const importsOf = ({ imports, modules, areModulesCertain }: RemoteUse): RemoteImport[] =>
  imports ?? modules.map((module) => ({ module, isCertain: areModulesCertain, names: [] }));

const whoAt = ({ name }: PlacedApp, site: Site | undefined): string =>
  site?.original ? `${name},${atSite(site)},` : name;

export function importFindings(link: ResolvedLink): FederationFinding[] {
  const { from, to, use, reason } = link;
  if (!use.modules.length && !use.areModulesCertain) {
    const message = `Which modules ${from.name} loads from ${to.name} cannot be told, so they were not looked for.`;
    return [{ code: "not-checked", severity: "info", app: from.name, remote: to.name, message }];
  }
  const doubt =
    reason === "name" || reason === "hand" ? "" : ` That this remote is ${to.name} was inferred from its ${reason}.`;
  return moduleFindings(link).map((finding) => ({ ...finding, message: finding.message + doubt }));
}

function moduleFindings(link: ResolvedLink): FederationFinding[] {
  const { from, to, use } = link;
  return importsOf(use).flatMap((load): FederationFinding[] => {
    const { module, site, isCertain } = load;
    const base = { app: from.name, remote: to.name, module, ...placeOf(site) };
    const severity = isCertain ? "error" : "warning";
    const asked = load.key ?? keyOfModule(module);
    const alike = named(to.exposes, module);
    const expose = alike.find(({ key }) => key === load.key);
    if (expose) return exportFindings(link, load, expose);

    const guess = isCertain ? "" : " The import was guessed from a string in the code.";
    if (!alike.length) {
      const message = `${whoAt(from, site)} uses ${asked} of ${to.name}, which does not expose it. That import will fail at run time. Expose it, or change the import.${guess}`;
      return [{ ...base, code: "missing-expose", severity, message }];
    }
    const message = `${whoAt(from, site)} asks ${to.name} for "${asked}", but it is exposed as "${alike[0].key ?? keyOfModule(module)}". That import will fail at run time. Write the key as "${keyOfModule(module)}".${guess}`;
    return [{ ...base, code: "expose-key", severity, message }];
  });
}

function exportFindings(
  { from, to }: ResolvedLink,
  { module, names }: RemoteImport,
  { exports }: Expose,
): FederationFinding[] {
  const base = { app: from.name, remote: to.name, module };
  const key = keyOfModule(module);
  if (!exports) {
    const taken = names.map(({ name }) => name).filter((name) => name !== "default");
    const message = `Whether ${key} of ${to.name} has ${listOf(taken)}, which ${from.name} takes from it, cannot be told. Its code does not list its exports.`;
    return taken.length ? [{ ...base, code: "not-checked", severity: "info", message }] : [];
  }
  const exported = new Set(exports);
  const shown = exports.filter((name) => !name.startsWith("__"));
  const has = shown.length ? `only ${listOf(shown, MOST_EXPORTS_NAMED)}` : "nothing";
  return names.flatMap(({ name, alternatives = [], needsDefault, site }): FederationFinding[] => {
    const isExported = [name, ...alternatives].some((each) => exported.has(each));
    if (isExported && (!needsDefault || exported.has("default"))) return [];
    const taking = `${whoAt(from, site)} takes ${name === "default" ? "the default export" : name} from ${key} of ${to.name}`;
    const message = isExported
      ? `${taking}, which has no default export, so the plugin's import() puts all exports under default. It will be undefined at run time. Take default.${name}, or import it statically.`
      : `${taking}, which exports ${has}. It will be undefined at run time. Export it again, or change the import.`;
    return [{ ...base, ...placeOf(site), code: "missing-export", severity: "error", name, message }];
  });
}

/** `incoming` are the links to the app. */
export function exposeFindings(app: PlacedApp, incoming: readonly ResolvedLink[]): FederationFinding[] {
  const imported = new Set(incoming.flatMap(({ use }) => use.modules));
  const idle = app.exposes.filter(({ name }) => !imported.has(name));
  // Where modules are loaded by their key, as from an import map, any key will do.
  const needsDot = app.rule !== "same-version" && app.rule !== "host-first";
  const findings = idle
    .filter(({ key }) => key !== undefined && needsDot)
    .map(({ name }): FederationFinding => ({
      code: "expose-key",
      severity: "warning",
      app: app.name,
      module: name,
      message: `${app.name} exposes "${name}" without "./", so an import of ${app.name}/${name} will not find it. Write the key as "./${name}".`,
    }));

  const isJudgeable = incoming.length > 0 && incoming.every(({ use }) => use.areModulesCertain || use.modules.length);
  if (isJudgeable && idle.length) {
    const message = `${app.name} exposes ${listOf(idle.map(({ name }) => keyOfModule(name)))}, which none of these apps imports. Unless another app or a run-time loadRemote does, remove ${idle.length > 1 ? "them" : "it"}.`;
    findings.push({ code: "unused-expose", severity: "info", app: app.name, message });
  }
  return findings;
}
