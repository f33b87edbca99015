import type { ReactNode } from "react";
import type { FederationChange } from "@/lib/federation/compare";
import { WithSigns } from "../ui/signs";
import { Card } from "../ui/surfaces";
import { Table } from "../ui/table";

export function FederationChanges({ changes, note }: { changes: FederationChange[]; note?: string }): ReactNode {
  return (
    <Card title="Changes to the federation" note={note}>
      <Table<FederationChange>
        label="Changes to the federation"
        rows={changes}
        limit={12}
        canExport
        empty="Apps, edges, exposes and resolved versions are the same."
        columns={[
          { key: "kind", label: "Kind", value: ({ kind }) => kind },
          {
            key: "subject",
            label: "Subject",
            shape: "wide",
            value: ({ subject }) => subject,
            cell: ({ subject }) => (
              <div className="truncate">
                <WithSigns text={subject} />
              </div>
            ),
          },
          { key: "status", label: "Status", isEssential: true, value: ({ status }) => status },
          { key: "base", label: "Before", value: ({ base }) => base },
          { key: "head", label: "After", value: ({ head }) => head },
        ]}
      />
    </Card>
  );
}
