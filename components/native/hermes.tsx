import type { ReactNode } from "react";
import { totalOf } from "@/lib/report/sizes";
import type { HermesDetails, ReportFile, Unattributed } from "@/lib/report/types";
import { baseName } from "@/lib/util/paths";
import { formatBytes, formatCount, plural } from "@/lib/util/wording";
import { Card, Columns } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";

export function Hermes({ file, details }: { file: ReportFile; details: HermesDetails }): ReactNode {
  const parts = [
    { reason: "Code, strings and literals of modules", ...totalOf(file.modules) },
    ...file.unattributed.filter(({ bytes }) => bytes),
  ];
  return (
    <Columns>
      <Card
        title={`Bytecode of ${baseName(file.path)}`}
        note={`Version ${details.version} · ${formatCount(details.functions)} functions in ${formatCount(details.distinctBodies)} bodies`}
      >
        <Table<Unattributed>
          label="Parts of the bytecode"
          rows={parts}
          limit={10}
          columns={[
            { key: "part", label: "Part", shape: "wide", value: ({ reason }) => reason },
            ...sizeColumns<Unattributed>((part) => part),
          ]}
        />
      </Card>
      <Card title="Largest strings" note={`${plural(details.strings, "string")} in all`}>
        <Table<HermesDetails["largestStrings"][number]>
          label="Largest strings"
          rows={details.largestStrings}
          limit={10}
          columns={[
            {
              key: "text",
              label: "Starts with",
              shape: "wide",
              cell: ({ start, bytes }) => (
                <div className="mono truncate" title={start}>
                  {start || !bytes ? start : <span className="faint">Hidden: this link shows no code</span>}
                </div>
              ),
            },
            { key: "bytes", label: "Size", shape: "number", cell: ({ bytes }) => formatBytes(bytes) },
          ]}
        />
      </Card>
    </Columns>
  );
}
