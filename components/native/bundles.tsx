import type { ReactNode } from "react";
import { givenByInput } from "@/lib/client/dropped-files";
import { useBuild } from "@/lib/client/open-build";
import { showFile } from "@/lib/client/view-links";
import { KIND_NAMES } from "@/lib/report/file-kinds";
import type { ReportFile } from "@/lib/report/types";
import { ramModuleIdOf } from "@/lib/toolchains/metro/pieces";
import { baseName } from "@/lib/util/paths";
import { plural } from "@/lib/util/wording";
import { NameLink } from "../build/view-link";
import { FileButton } from "../ui/button";
import { Badge } from "../ui/marks";
import { Card } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";

const SIGNATURE_TONES = { verified: "good", unverified: "neutral", invalid: "bad" } as const;

export function Bundles(): ReactNode {
  const { report, origin, addFiles } = useBuild();
  const rows = report.files.filter(({ kind, path }) => kind !== "asset" && ramModuleIdOf(path) === null);
  const has = (field: keyof ReportFile): boolean => rows.some((file) => file[field]);
  const cut = (text: string): ReactNode => (
    <div className="truncate" style={{ maxWidth: "20vw" }} title={text}>
      {text}
    </div>
  );
  const takesOf = ({ takes = [] }: ReportFile): string =>
    takes.map(({ file, modules }) => `${plural(modules, "module")} from ${baseName(file)}`).join(", ");
  const canVerify = origin && rows.some(({ signature }) => signature === "unverified");
  return (
    <Card
      title="Bundles"
      actions={
        canVerify && (
          <FileButton onFiles={(list) => addFiles(givenByInput(list).files)}>Verify with a public key…</FileButton>
        )
      }
    >
      <Table<ReportFile>
        label="Bundles"
        rows={rows}
        limit={12}
        canExport
        columns={[
          {
            key: "path",
            label: "File",
            shape: "wide",
            value: ({ path }) => path,
            cell: (file) => <NameLink to={showFile(file)} name={baseName(file.path)} />,
          },
          { key: "kind", label: "Format", value: ({ kind }) => KIND_NAMES[kind] },
          has("scriptId") && {
            key: "scriptId",
            label: "Script id",
            value: ({ scriptId }) => scriptId ?? "",
            cell: ({ scriptId }) => cut(scriptId ?? ""),
          },
          has("parents") && {
            key: "parents",
            label: "Loaded by",
            value: ({ parents }) => parents?.join(", ") ?? "",
            cell: ({ parents }) => cut(parents?.join(", ") ?? ""),
          },
          has("takes") && { key: "takes", label: "Relies on", value: takesOf, cell: (file) => cut(takesOf(file)) },
          has("delivery") && { key: "delivery", label: "Delivery", value: ({ delivery }) => delivery ?? "" },
          has("signature") && {
            key: "signature",
            label: "Signature",
            value: ({ signature }) => signature ?? "",
            cell: ({ signature }) => signature && <Badge tone={SIGNATURE_TONES[signature]}>{signature}</Badge>,
          },
          ...sizeColumns<ReportFile>((file) => file),
        ]}
      />
    </Card>
  );
}
