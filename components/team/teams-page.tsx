"use client";

import { useQueryState } from "nuqs";
import type { ReactNode } from "react";
import type { TeamInfo } from "@/lib/api/team-schemas";
import { api, useApi } from "@/lib/client/api";
import { AccountCard } from "../account/account-card";
import { PrivatePage } from "../account/private-page";
import { TabBar } from "../build/tab-bar";
import { Tokens } from "../project/tokens";
import { Shell } from "../shell/shell";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { Card, Columns, Padded, Page } from "../ui/surfaces";
import { Invitations } from "./invitations";
import { Members } from "./members";

export function TeamsPage(): ReactNode {
  return (
    <PrivatePage query={useApi("GET /teams", {})} what="your teams">
      {({ items }) => <Teams teams={items} />}
    </PrivatePage>
  );
}

function Teams({ teams }: { teams: TeamInfo[] }): ReactNode {
  const [chosen, choose] = useQueryState("team");
  const team = teams.find(({ slug }) => slug === chosen) ?? teams.at(0);
  const isOwner = team?.permissions.includes("own") ?? false;
  return (
    <Shell title="Teams">
      {team && (
        <TabBar
          tabs={teams.map(({ slug, name }) => [slug, name] as const)}
          current={team.slug}
          hrefOf={(slug) => `?team=${slug}`}
          onChange={(slug) => void choose(slug)}
        />
      )}
      <Page key={team?.slug}>
        {team?.permissions.includes("manage") ? (
          <Members team={team.slug} isOwner={isOwner} />
        ) : (
          <p className="faint">
            {team
              ? "You are a viewer: you can open this team’s builds and their code."
              : "You are in no team. Ask an owner for an invitation."}
          </p>
        )}
        {team && isOwner && (
          <>
            <Invitations team={team.slug} />
            <TeamTokens team={team.slug} />
          </>
        )}
        <Columns>
          <AccountCard />
          {isOwner && (
            <Card title="New team" note="Teams never see each other’s projects.">
              <Padded>
                <Form
                  isInline
                  look="plain"
                  submitLabel="Create team"
                  action={({ slug, name }) => api.call("POST /teams", { body: { slug, name } })}
                  onDone={({ slug }) => void choose(slug)}
                >
                  <Field label="Short name" name="slug" placeholder="mobile" required />
                  <Field label="Display name" name="name" placeholder="optional" />
                </Form>
              </Padded>
            </Card>
          )}
        </Columns>
      </Page>
    </Shell>
  );
}

function TeamTokens({ team }: { team: string }): ReactNode {
  return (
    <Tokens
      note="Each works on all of this team’s projects."
      tokens={useApi("GET /teams/{team}/tokens", { team })}
      create={(body) => api.call("POST /teams/{team}/tokens", { team, body })}
      revoke={(tokenId) => api.call("DELETE /teams/{team}/tokens/{tokenId}", { team, tokenId })}
    />
  );
}
