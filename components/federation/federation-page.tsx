"use client";

import { Network, X } from "lucide-react";
import Link from "next/link";
import { parseAsArrayOf, parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, useMemo } from "react";
import type { FederationChoices } from "@/lib/api/federation-schemas";
import { useApi } from "@/lib/client/api";
import { useSession } from "@/lib/client/auth";
import { useBuildsByKey } from "@/lib/client/build-data";
import { givenByInput } from "@/lib/client/dropped-files";
import { useOpenFiles } from "@/lib/client/file-intake";
import { SAMPLE_FEDERATION } from "@/lib/client/local-builds";
import type { BuildData } from "@/lib/client/open-build";
import { federate } from "@/lib/federation/federate";
import { PrivatePage } from "../shell/private-page";
import { Shell } from "../shell/shell";
import { Button, buttonClass, FileButton } from "../ui/button";
import { type Options, Select } from "../ui/inputs";
import { Await, Notice } from "../ui/notice";
import { Page, Toolbar } from "../ui/surfaces";
import { FederationChanges } from "./changes";
import { FederationView } from "./federation-view";

const parsers = {
  builds: parseAsArrayOf(parseAsString).withDefault([]),
  team: parseAsString,
  environment: parseAsString,
  label: parseAsString,
  against: parseAsString,
};
// Not a name that an environment can have.
const DEFAULT_BRANCHES = "-";

export function FederationPage(): ReactNode {
  const [{ builds }, setState] = useQueryStates(parsers, { history: "push" });
  const open = useOpenFiles();
  const session = useSession().data;
  const choices = useApi("GET /federation/choices", {}, { enabled: Boolean(session?.user) }).data;
  const add = (files: FileList): void =>
    open(givenByInput(files), (...ids) => void setState({ builds: [...builds, ...ids.map((id) => `local:${id}`)] }));
  const adder = (
    <FileButton isFolder look={builds.length ? "plain" : "primary"} onFiles={add}>
      Add an app’s folder
    </FileButton>
  );
  if (builds.length)
    return <ChosenBuilds keys={builds} adder={adder} onChange={(keys) => void setState({ builds: keys })} />;
  return (
    <Shell title="Federation">
      {choices?.teams.length ? (
        <TeamGraph
          teams={choices.teams}
          actions={
            <FileButton isFolder onFiles={add}>
              Graph local folders
            </FileButton>
          }
        />
      ) : (
        <Notice
          icon={<Network aria-hidden />}
          title="See what will break before it is deployed"
          action={
            <div className="row">
              {adder}
              <Link href={SAMPLE_FEDERATION} className={buttonClass()}>
                Open the sample
              </Link>
            </div>
          }
        >
          Drop the output folders of several Module Federation apps together, each with its mf-manifest.json or its
          stats. Or upload each app to a project, and this page shows your team’s graph.
        </Notice>
      )}
    </Shell>
  );
}

interface ChosenProps {
  adder: ReactNode;
  onChange(keys: string[]): void;
}

function ChosenBuilds({ keys, ...props }: ChosenProps & { keys: string[] }): ReactNode {
  return (
    <PrivatePage query={useBuildsByKey(keys)} what="these builds">
      {(builds) => (
        <Shell title="Federation">
          <ChosenGraph builds={builds} {...props} />
        </Shell>
      )}
    </PrivatePage>
  );
}

function ChosenGraph({ builds, adder, onChange }: ChosenProps & { builds: BuildData[] }): ReactNode {
  // A later build of an app takes the place of an earlier one.
  const apps = useMemo(
    () => [
      ...new Map(
        builds.flatMap(({ key, report }) =>
          report.federation ? [[report.federation.name, { ...report.federation, build: key }] as const] : [],
        ),
      ).values(),
    ],
    [builds],
  );
  const federation = useMemo(() => federate(apps), [apps]);
  return (
    <>
      <Toolbar>
        {builds.slice(0, 12).map(({ key, name, report }) => (
          <Button
            key={key}
            title="Remove"
            onClick={() => onChange(builds.map((build) => build.key).filter((other) => other !== key))}
          >
            {report.federation?.name ?? `${name} (not federated)`}
            <X aria-hidden />
          </Button>
        ))}
        <span className="push" />
        {adder}
      </Toolbar>
      <Page>
        <FederationView federation={federation} />
      </Page>
    </>
  );
}

function TeamGraph({ teams, actions }: FederationChoices & { actions: ReactNode }): ReactNode {
  const [state, setState] = useQueryStates(parsers);
  const team = teams.find(({ slug }) => slug === state.team) ?? teams[0];
  const scope = { team: team.slug, label: state.label ?? team.labels[0] };
  const graph = useApi("GET /federation", { query: { ...scope, environment: state.environment } });
  const changes = useApi(
    "GET /federation/diff",
    { query: { ...scope, head: state.environment, base: state.against === DEFAULT_BRANCHES ? null : state.against } },
    { enabled: state.against !== null },
  ).data;
  const named = (names: string[], prefix: string = ""): Options<string> =>
    names.map((name) => [name, prefix + (name || "No label")]);
  return (
    <>
      <Toolbar>
        {teams.length > 1 && (
          <Select
            label="Team"
            value={team.slug}
            options={named(teams.map(({ slug }) => slug))}
            onChange={(slug) => void setState({ team: slug, environment: null, label: null, against: null })}
          />
        )}
        <Select
          label="Environment"
          value={state.environment ?? ""}
          options={[["", "Default branches"], ...named(team.environments)]}
          onChange={(name) => void setState({ environment: name || null })}
        />
        {team.labels.length > 1 && (
          <Select
            label="Label"
            value={scope.label}
            options={named(team.labels)}
            onChange={(label) => void setState({ label })}
          />
        )}
        {team.environments.length > 0 && (
          <Select
            label="Compare with"
            value={state.against ?? ""}
            options={[
              ["", "No comparison"],
              [DEFAULT_BRANCHES, "Against the default branches"],
              ...named(team.environments, "Against "),
            ]}
            onChange={(name) => void setState({ against: name || null })}
          />
        )}
        <span className="push" />
        {actions}
      </Toolbar>
      <Await query={graph} what="the graph">
        {(federation) => (
          <Page>
            {state.against && changes && <FederationChanges changes={changes.items} />}
            {federation.apps.length ? (
              <FederationView federation={federation} />
            ) : (
              <Notice title="No apps here">
                No project has a federated build on its default branch or in this environment. Upload with --branch or
                --environment.
              </Notice>
            )}
          </Page>
        )}
      </Await>
    </>
  );
}
