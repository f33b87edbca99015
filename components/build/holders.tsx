import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { totalOf } from "@/lib/report/sizes";
import type { ReportFile, ReportModule, Sizes } from "@/lib/report/types";
import { sizeColumns, Table } from "../ui/table";
import { FileLink } from "./file-link";
import { LoadBadge } from "./load-badge";

type Holder = Sizes & { file: ReportFile };

/** The files that hold some modules, and how much of them each holds. */
export function Holders({ holds }: { holds(module: ReportModule): boolean }): ReactNode {
  const rows = useBuild()
    .report.files.map((file) => ({ file, ...totalOf(file.modules.filter(holds)) }))
    .filter((row) => row.bytes);
  return (
    <Table<Holder>
      label="Files that hold it"
      rows={rows}
      limit={6}
      columns={[
        {
          key: "file",
          label: "In file",
          shape: "wide",
          cell: ({ file }) => (
            <div className="row">
              <FileLink file={file} />
              <LoadBadge file={file} />
            </div>
          ),
        },
        ...sizeColumns<Holder>((row) => row),
      ]}
    />
  );
}
