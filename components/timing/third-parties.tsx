import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { showPackage } from "@/lib/client/view-links";
import type { Visit } from "@/lib/report/visit";
import { groupBy, sumOf } from "@/lib/util/collections";
import { formatBytes } from "@/lib/util/wording";
import { NameLink } from "../build/view-link";
import { Card } from "../ui/surfaces";
import { Table } from "../ui/table";

export function ThirdParties({ visit }: { visit: Visit }): ReactNode {
  const hosts = new Map<string | null, string | undefined>(
    useBuild().report.files.map(({ path, thirdParty }) => [path, thirdParty]),
  );
  const rows = [...groupBy(visit.requests, ({ file }) => hosts.get(file))]
    .flatMap(([host, requests]) =>
      host ? [{ host, count: requests.length, transferred: sumOf(requests, (request) => request.transferred) }] : [],
    )
    .sort((a, b) => b.transferred - a.transferred);
  if (!rows.length) return null;
  return (
    <Card title="Third parties" note="Code from other origins">
      <Table<(typeof rows)[number]>
        label="Third parties"
        rows={rows}
        columns={[
          {
            key: "host",
            label: "Host",
            shape: "wide",
            value: ({ host }) => host,
            cell: ({ host }) => <NameLink to={showPackage(host)} name={host} package={host} />,
          },
          { key: "count", label: "Files", shape: "number", value: ({ count }) => count },
          {
            key: "transferred",
            label: "Transferred",
            shape: "number",
            value: ({ transferred }) => transferred,
            cell: ({ transferred }) => formatBytes(transferred),
          },
        ]}
      />
    </Card>
  );
}
