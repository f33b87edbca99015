import { type ReactNode, useState } from "react";
import type { InvitationInfo } from "@/lib/api/team-schemas";
import { api, useAction, useApi } from "@/lib/client/api";
import { Button } from "../ui/button";
import { Copyable } from "../ui/copyable";
import { Form } from "../ui/form";
import { Field, SelectField } from "../ui/inputs";
import { Badge } from "../ui/marks";
import { ErrorText } from "../ui/notice";
import { Card, Padded } from "../ui/surfaces";
import { Table } from "../ui/table";
import { ROLES } from "./members";

export function Invitations({ team }: { team: string }): ReactNode {
  const [link, setLink] = useState<string | null>(null);
  const open = useApi("GET /teams/{team}/invitations", { team }).data?.items ?? [];
  const revoke = useAction((invitationId: string) =>
    api.call("DELETE /teams/{team}/invitations/{invitationId}", { team, invitationId }),
  );
  return (
    <Card title="Invitations" note="A link works once, within a week. You send it yourself.">
      <Padded>
        <Form
          isInline
          submitLabel="Create invitation"
          action={({ note, role }) =>
            api.call("POST /teams/{team}/invitations", { team, body: { note, role: role as InvitationInfo["role"] } })
          }
          onDone={({ url }) => setLink(url)}
        >
          <Field label="For" name="note" placeholder="optional" />
          <SelectField label="Joins as" name="role" options={ROLES} />
        </Form>
        {link && <Copyable text={link} label="the invitation" />}
        <ErrorText error={revoke.error} />
      </Padded>
      {open.length > 0 && (
        <Table<InvitationInfo>
          label="Open invitations"
          rows={open}
          columns={[
            { key: "note", label: "For", shape: "wide", value: ({ note }) => note ?? "Whoever has the link" },
            { key: "role", label: "Role", cell: ({ role }) => <Badge>{role}</Badge> },
            { key: "expires", label: "Expires", value: ({ expiresAt }) => expiresAt.slice(0, 10) },
            {
              key: "revoke",
              label: "Revoke",
              shape: "action",
              cell: ({ id }) => (
                <Button look="quiet" onClick={() => revoke.mutate(id)}>
                  Revoke
                </Button>
              ),
            },
          ]}
        />
      )}
    </Card>
  );
}
