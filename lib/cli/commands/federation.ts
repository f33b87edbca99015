import path from "node:path";
import { findingBreaches } from "../../diff/check-policy";
import { compareFederations } from "../../federation/compare";
import { federate } from "../../federation/federate";
import { checkMappings, parseMapping } from "../../federation/mappings";
import { labelOfFolder } from "../../federation/names";
import type { Federation, PlacedApp, Resolution } from "../../federation/types";
import { groupBy } from "../../util/collections";
import { InputError } from "../../util/input-error";
import { print, printJson, table } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { findingsText } from "./report-text";

interface Options extends PolicyOptions {
  target?: string;
  base?: string[];
  remote?: string[];
  json?: boolean;
}

async function appsAt(locations: string[], { target }: Options): Promise<PlacedApp[]> {
  const apps: PlacedApp[] = [];
  for (const location of locations) {
    const { federation } = (await analyzeBuild(location, { target })).report;
    if (!federation)
      throw new InputError(
        `${location} is not a federated app. No federation plugin's code, manifest or stats are among its files.`,
      );
    apps.push({ ...federation, build: location, label: labelOfFolder(path.resolve(location)) });
  }
  return apps;
}

export async function run(locations: string[], options: Options): Promise<number> {
  const policy = await readPolicy(options);
  const given = (options.remote ?? []).map(parseMapping);
  // Those of the config file may be about apps that are not here.
  const mappings = [...(policy?.remotes ?? []).map(parseMapping), ...given];
  const apps = await appsAt(locations, options);
  checkMappings(given, apps);
  const graph = federate(apps, mappings);
  const changes = options.base && compareFederations(federate(await appsAt(options.base, options), mappings), graph);
  if (options.json) printJson({ ...graph, changes });
  else {
    const versions = [...groupBy(graph.resolutions, ({ host }) => host)].map(([host, rows]) =>
      table("llll", [
        [`Shared under ${host}`, "App", "Will get", "From"],
        ...distinct(rows)
          .toSorted((a, b) => a.package.localeCompare(b.package))
          .map((row) => [row.package, row.app, versionText(row), row.provider ?? ""]),
      ]),
    );
    const sections = [
      table("llll", [
        ["App", "Runtime", "Built with", "Exposes"],
        ...graph.apps.map(({ name, rule, toolchain, exposes }) => [name, rule, toolchain ?? "", exposes.join(", ")]),
      ]),
      graph.edges.length > 0 &&
        table("llll", [
          ["From", "To", "Linked by", "Modules"],
          ...graph.edges.map((edge) => [edge.from, edge.to, linkText(graph, edge), edge.modules.join(", ")]),
        ]),
      ...versions,
      changes &&
        (changes.length
          ? table("lllll", [
              ["Change", "Of", "", "Before", "After"],
              ...changes.map(({ status, kind, subject, base, head }) => [
                status,
                kind,
                subject,
                base ?? "",
                head ?? "",
              ]),
            ])
          : "No change from the base."),
      graph.findings.length ? findingsText(graph.findings, Infinity) : "No findings.",
    ];
    print(sections.filter(Boolean).join("\n\n"));
  }
  return concludeWith({ breaches: findingBreaches(graph.findings, policy?.failOn ?? []), unchecked: [] });
}

/** An app that asks for several ranges mostly gets one version for all. */
function distinct(rows: Resolution[]): Resolution[] {
  return [...groupBy(rows, (row) => [row.package, row.app, versionText(row)].join("\n")).values()].map(([row]) => row);
}

function versionText({ version, otherwise, outcome }: Resolution): string {
  return [version, otherwise && `or ${otherwise}`, outcome !== "satisfied" && `(${outcome})`].filter(Boolean).join(" ");
}

function linkText({ apps }: Federation, { from, to }: Federation["edges"][number]): string {
  const remotes = apps.find(({ name }) => name === from)?.remotes;
  return remotes?.find(({ app }) => app === to)?.linkedBy ?? "(not linked)";
}
