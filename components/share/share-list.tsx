import Link from "next/link";
import type { ReactNode } from "react";
import type { ShareInfo } from "@/lib/api/team-schemas";
import { api, useAction, useApi } from "@/lib/client/api";
import { buildNameOf, useBuildInfo } from "@/lib/client/build-data";
import { compareLink } from "@/lib/client/compare-state";
import { Button } from "../ui/button";
import { Badge, Time } from "../ui/marks";
import { ErrorText } from "../ui/notice";
import { Card } from "../ui/surfaces";
import { Table } from "../ui/table";

function BuildName({ id }: { id: string }): ReactNode {
  const info = useBuildInfo(id).data;
  return info ? buildNameOf(info) : "…";
}

export function ShareList({ slug }: { slug: string }): ReactNode {
  const shares = useApi("GET /projects/{slug}/shares", { slug }).data?.items;
  const revoke = useAction((shareId: string) =>
    api.call("DELETE /projects/{slug}/shares/{shareId}", { slug, shareId }),
  );
  if (!shares?.length) return null;
  return (
    <Card title="Share links" note={<ErrorText error={revoke.error} />}>
      <Table<ShareInfo>
        label="Share links"
        rows={shares}
        columns={[
          {
            key: "opens",
            label: "Opens",
            shape: "wide",
            cell: ({ build, base }) => (
              <Link href={base ? compareLink(base, build) : `/builds/${build}`} prefetch={false}>
                {base && (
                  <>
                    <BuildName id={base} /> against{" "}
                  </>
                )}
                <BuildName id={build} />
              </Link>
            ),
          },
          {
            key: "shows",
            label: "Shows",
            cell: ({ withSources }) => (
              <Badge tone={withSources ? "warn" : "neutral"}>{withSources ? "source code" : "sizes"}</Badge>
            ),
          },
          { key: "created", label: "Created", cell: ({ createdAt }) => <Time at={createdAt} /> },
          { key: "expires", label: "Expires", value: ({ expiresAt }) => expiresAt?.slice(0, 10) ?? "never" },
          {
            key: "revoke",
            label: "Revoke",
            shape: "action",
            cell: ({ id }) => (
              <Button look="quiet" aria-label="Revoke the link" onClick={() => revoke.mutate(id)}>
                Revoke
              </Button>
            ),
          },
        ]}
      />
    </Card>
  );
}
