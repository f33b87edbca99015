import type { ReactNode } from "react";
import { inspect, useBuild, useWorkerQuery } from "@/lib/client/open-build";
import type { ModuleDatum } from "@/lib/formats/code";
import type { Report, ReportFile, ReportModule } from "@/lib/report/types";
import { formatBytes } from "@/lib/util/wording";
import { Await } from "../ui/notice";
import { Card } from "../ui/surfaces";
import { Table } from "../ui/table";

export interface InBytecode {
  file: ReportFile;
  /** Its row in that file. An image's module has rows in the image's files too. */
  module: ReportModule;
}

export function findInBytecode({ files }: Report, { path, packageRoot }: ReportModule): InBytecode | undefined {
  for (const file of files.filter(({ kind }) => kind === "hermes")) {
    const module = file.modules.find((each) => each.path === path && each.packageRoot === packageRoot);
    if (module) return { file, module };
  }
  return undefined;
}

/** What a module keeps in the tables of Hermes bytecode. */
export function LargestData({ file, module, limit }: InBytecode & { limit: number }): ReactNode {
  const build = useBuild();
  const data = useWorkerQuery(build, ["largest-data", file.path, module.path], (session) =>
    inspect(session, "largestData", file.path, module.path),
  );
  if (!build.origin) return null;
  const shared =
    module.sharedBytes && `${formatBytes(module.sharedBytes)} of this module is its share of what others use too`;
  return (
    <Await query={data} what="the strings and literals">
      {(rows) =>
        rows.length > 0 && (
          <Card title="Largest strings and literals" note={shared || undefined}>
            <Table<ModuleDatum>
              label="Largest strings and literals"
              rows={rows}
              limit={limit}
              columns={[
                {
                  key: "start",
                  label: "Starts with",
                  shape: "wide",
                  cell: ({ start }) => (
                    <div className="mono truncate" title={start}>
                      {start}
                    </div>
                  ),
                },
                { key: "kind", label: "Kind", value: ({ kind }) => kind },
                { key: "bytes", label: "Size", shape: "number", cell: ({ bytes }) => formatBytes(bytes) },
              ]}
            />
          </Card>
        )
      }
    </Await>
  );
}
