import type { ReactNode } from "react";
import type { MemberInfo } from "@/lib/api/team-schemas";
import { api, useAction, useApi } from "@/lib/client/api";
import { ConfirmButton } from "../ui/confirm-button";
import { Select } from "../ui/inputs";
import { Badge } from "../ui/marks";
import { Await, ErrorText } from "../ui/notice";
import { Card, Padded } from "../ui/surfaces";
import { Table } from "../ui/table";

export const ROLES = [
  ["member", "Member: uploads and manages"],
  ["viewer", "Viewer: reads"],
  ["owner", "Owner: runs the team"],
] as const;

const nameCell = ({ name, email }: MemberInfo): ReactNode => (
  <>
    <div className="truncate">{name}</div>
    <div className="faint truncate">{email}</div>
  </>
);

export function Members({ team, isOwner }: { team: string; isOwner: boolean }): ReactNode {
  const change = useAction(({ id, role }: MemberInfo) =>
    api.call("PUT /teams/{team}/members/{userId}", { team, userId: id, body: { role } }),
  );
  return (
    <Card title="Members">
      <Await query={useApi("GET /teams/{team}/members", { team })} what="the members">
        {({ items }) => (
          <Table<MemberInfo>
            label="Members"
            rows={items}
            columns={[
              { key: "name", label: "Name", shape: "wide", value: ({ name }) => name, cell: nameCell },
              {
                key: "role",
                label: "Role",
                isEssential: true,
                cell: (member) =>
                  isOwner ? (
                    <Select
                      label={`Role of ${member.name}`}
                      value={member.role}
                      options={ROLES}
                      onChange={(role) => change.mutate({ ...member, role })}
                    />
                  ) : (
                    <Badge>{member.role}</Badge>
                  ),
              },
              {
                key: "remove",
                label: "Remove",
                shape: "action",
                cell: ({ id, name }) =>
                  isOwner && (
                    <ConfirmButton
                      label="Remove"
                      look="quiet"
                      question={`Remove ${name} from the team?`}
                      action={() => api.call("DELETE /teams/{team}/members/{userId}", { team, userId: id })}
                    >
                      They lose access at once. Tokens and share links that they made keep working until you revoke
                      them.
                    </ConfirmButton>
                  ),
              },
              {
                key: "delete",
                label: "Delete account",
                shape: "action",
                cell: ({ name, email }) =>
                  isOwner && (
                    <ConfirmButton
                      label="Delete account"
                      look="quiet"
                      question={`Delete the account of ${name}?`}
                      action={() => api.call("DELETE /accounts/{email}", { email })}
                    >
                      {email} leaves every team and is signed out everywhere, for good. You must own all of its teams.
                      Builds, tokens and share links stay.
                    </ConfirmButton>
                  ),
              },
            ]}
          />
        )}
      </Await>
      {change.error && (
        <Padded>
          <ErrorText error={change.error} />
        </Padded>
      )}
    </Card>
  );
}
