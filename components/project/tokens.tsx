import type { UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { NewToken, Page, TokenInfo } from "@/lib/api/schemas";
import { api, useAction, useApi } from "@/lib/client/api";
import { Button } from "../ui/button";
import { Copyable } from "../ui/copyable";
import { Form } from "../ui/form";
import { Field, SelectField } from "../ui/inputs";
import { Badge, Time } from "../ui/marks";
import { Await, ErrorText } from "../ui/notice";
import { Card, Padded } from "../ui/surfaces";
import { type Column, Table } from "../ui/table";

interface TokensProps {
  note: string;
  tokens: UseQueryResult<Page<TokenInfo>>;
  create(token: NewToken): Promise<{ token: string }>;
  revoke(id: string): Promise<void>;
}

const columnsOf = (revoke: (id: string) => void): Column<TokenInfo>[] => [
  { key: "name", label: "Name", shape: "wide", value: ({ name }) => name },
  { key: "scope", label: "Scope", cell: ({ scope }) => <Badge>{scope}</Badge> },
  { key: "created", label: "Created", cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    key: "used",
    label: "Last used",
    cell: ({ lastUsedAt }) => (lastUsedAt ? <Time at={lastUsedAt} /> : <span className="faint">never</span>),
  },
  {
    key: "revoke",
    label: "Revoke",
    shape: "action",
    cell: ({ id, name }) => (
      <Button look="quiet" aria-label={`Revoke ${name}`} onClick={() => revoke(id)}>
        Revoke
      </Button>
    ),
  },
];

export function Tokens({ note, tokens, create, revoke }: TokensProps): ReactNode {
  const [secret, setSecret] = useState<string | null>(null);
  const revoking = useAction(revoke);
  return (
    <Card title="Tokens" note={note}>
      <Padded>
        <Form
          isInline
          submitLabel="Create token"
          action={({ name, scope }) => create({ name, scope: scope as NewToken["scope"] })}
          onDone={({ token }) => setSecret(token)}
        >
          <Field label="Token name" name="name" placeholder="CI" required />
          <SelectField
            label="May"
            name="scope"
            options={[
              ["upload", "Upload builds"],
              ["read", "Read reports and sources"],
            ]}
          />
        </Form>
        {secret && (
          <>
            <p role="status">Copy it now. It is not shown again.</p>
            <Copyable text={secret} label="the token" />
          </>
        )}
        <ErrorText error={revoking.error} />
      </Padded>
      <Await query={tokens} what="the tokens">
        {({ items }) =>
          items.length > 0 && <Table<TokenInfo> label="Tokens" rows={items} columns={columnsOf(revoking.mutate)} />
        }
      </Await>
    </Card>
  );
}

export function ProjectTokens({ slug }: { slug: string }): ReactNode {
  return (
    <Tokens
      note="For scripts and CI. Each works on this project only."
      tokens={useApi("GET /projects/{slug}/tokens", { slug })}
      create={(body) => api.call("POST /projects/{slug}/tokens", { slug, body })}
      revoke={(tokenId) => api.call("DELETE /projects/{slug}/tokens/{tokenId}", { slug, tokenId })}
    />
  );
}
