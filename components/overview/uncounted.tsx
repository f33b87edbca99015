import { type ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { unattributedOf } from "@/lib/report/breakdown";
import type { LeftOut, Unattributed } from "@/lib/report/types";
import { sumOf } from "@/lib/util/collections";
import { formatBytes, plural } from "@/lib/util/wording";
import { Card } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import { ROWS } from "./overview-tables";

export function NotInModules(): ReactNode {
  const { report } = useBuild();
  return (
    <Card title="Not in any module" note="With the modules, these make up the total exactly">
      <Table<Unattributed>
        label="Bytes not in any module"
        rows={unattributedOf(report)}
        limit={ROWS}
        empty="Every byte belongs to a module."
        columns={[
          { key: "reason", label: "Reason", shape: "wide", value: ({ reason }) => reason },
          ...sizeColumns<Unattributed>((row) => row),
        ]}
      />
    </Card>
  );
}

export function LeftOutFiles(): ReactNode {
  const { leftOut } = useBuild().report;
  if (!leftOut.length) return null;
  return (
    <details>
      <summary className="faint" style={{ marginBottom: 8 }}>
        {plural(leftOut.length, "file")} ({formatBytes(sumOf(leftOut, (file) => file.bytes))}) not counted: maps,
        manifests and whatever else does not ship
      </summary>
      <Card>
        <Table<LeftOut>
          label="Files not counted"
          rows={leftOut}
          limit={20}
          columns={[
            { key: "path", label: "File", shape: "wide", value: ({ path }) => path },
            { key: "reason", label: "Why", value: ({ reason }) => reason },
            {
              key: "bytes",
              label: "Size",
              shape: "number",
              value: ({ bytes }) => bytes,
              cell: ({ bytes }) => formatBytes(bytes),
            },
          ]}
        />
      </Card>
    </details>
  );
}
