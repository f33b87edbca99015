import { findingBreaches } from "../../diff/check-policy";
import { compareFederations } from "../../federation/compare";
import { federate } from "../../federation/federate";
import type { Federation, PlacedApp } from "../../federation/types";
import { groupBy } from "../../util/collections";
import { InputError } from "../../util/input-error";
import { print, printJson, table } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { findingsText } from "./report-text";

interface Options extends PolicyOptions {
  target?: string;
  base?: string[];
  json?: boolean;
}

async function federationOf(locations: string[], { target }: Options): Promise<Federation> {
  const apps: PlacedApp[] = [];
  for (const location of locations) {
    const { federation } = (await analyzeBuild(location, { target })).report;
    if (!federation)
      throw new InputError(`${location} has no mf-manifest.json, and no stats with Module Federation in them.`);
    apps.push({ ...federation, build: location });
  }
  return federate(apps);
}

export async function run(locations: string[], options: Options): Promise<number> {
  const policy = await readPolicy(options);
  const graph = await federationOf(locations, options);
  const changes = options.base && compareFederations(await federationOf(options.base, options), graph);
  if (options.json) printJson({ ...graph, changes });
  else {
    const versions = [...groupBy(graph.resolutions, ({ host }) => host)].map(([host, rows]) =>
      table("llll", [
        [`Shared under ${host}`, "App", "Will get", "From"],
        ...rows
          .toSorted((a, b) => a.package.localeCompare(b.package))
          .map((row) => [
            row.package,
            row.app,
            [row.version, row.outcome !== "satisfied" && `(${row.outcome})`].filter(Boolean).join(" "),
            row.provider ?? "",
          ]),
      ]),
    );
    const sections = [
      table("lll", [
        ["App", "Runtime", "Exposes"],
        ...graph.apps.map(({ name, rule, exposes }) => [name, rule, exposes.join(", ")]),
      ]),
      graph.edges.length > 0 &&
        table("lll", [
          ["From", "To", "Modules"],
          ...graph.edges.map(({ from, to, modules }) => [from, to, modules.join(", ")]),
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
