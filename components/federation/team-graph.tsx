import { useQueryStates } from "nuqs";
import { type ReactNode } from "react";
import type { FederationChoices } from "@/lib/api/federation-schemas";
import { useApi } from "@/lib/client/api";
import { FEDERATION_QUERY, mappingsIn } from "@/lib/client/federation-state";
import { mappingText } from "@/lib/federation/mappings";
import { type Options, Select } from "../ui/inputs";
import { Await, Notice } from "../ui/notice";
import { Page, Toolbar } from "../ui/surfaces";
import { FederationChanges } from "./changes";
import { FederationView } from "./federation-view";

// Not a name that an environment can have.
const DEFAULT_BRANCHES = "-";

export function TeamGraph({ teams, actions }: FederationChoices & { actions: ReactNode }): ReactNode {
  const [state, setState] = useQueryStates(FEDERATION_QUERY);
  const team = teams.find(({ slug }) => slug === state.team) ?? teams[0];
  const remotes = mappingsIn(state.remotes).map(mappingText).join(",") || undefined;
  const scope = { team: team.slug, label: state.label ?? team.labels[0], remotes };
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
