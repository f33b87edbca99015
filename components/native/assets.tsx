import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { showFile } from "@/lib/client/view-links";
import { largestFirst, totalOf } from "@/lib/report/sizes";
import type { ReportFile, Sizes } from "@/lib/report/types";
import { groupBy, unique } from "@/lib/util/collections";
import { baseName } from "@/lib/util/paths";
import { NameLink } from "../build/view-link";
import { Badge } from "../ui/marks";
import { Card } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";

type Asset = Sizes & { name: string; scales: ReportFile[] };

const packageOf = ({ scales }: Asset): string => scales[0].modules[0]?.package ?? "";
const scalesOf = ({ scales }: Asset): string =>
  unique(scales.flatMap(({ scale }) => scale ?? []))
    .sort((a, b) => a - b)
    .map((scale) => `${scale}x`)
    .join(", ");

export function Assets(): ReactNode {
  const assets = useBuild().report.files.filter(({ kind, path }) => kind === "asset" && !path.endsWith("UNBUNDLE"));
  const rows = [...groupBy(assets, (file) => file.asset ?? file.path)]
    .map(([name, scales]) => ({ name, scales, ...totalOf(scales) }))
    .sort(largestFirst);
  return (
    rows.length > 0 && (
      <Card title="Assets" note="The scales of an image count as one">
        <Table<Asset>
          label="Assets"
          rows={rows}
          limit={10}
          canExport
          columns={[
            {
              key: "name",
              label: "Asset",
              shape: "wide",
              value: ({ name }) => name,
              cell: ({ name, scales }) => (
                <div className="row">
                  <NameLink to={showFile(scales[0])} name={baseName(name)} />
                  {scales[0].delivery === "remote" && <Badge>remote</Badge>}
                </div>
              ),
            },
            ...(rows.some(packageOf) ? [{ key: "package", label: "Brought by", value: packageOf }] : []),
            { key: "scales", label: "Scales", value: scalesOf },
            ...sizeColumns<Asset>((asset) => asset),
          ]}
        />
      </Card>
    )
  );
}
