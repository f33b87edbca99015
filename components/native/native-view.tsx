import type { ReactNode } from "react";
import type { HermesDetails, ReportFile, Sizes, Unattributed } from "@/lib/analysis/report";
import { largestFirst, totalOf } from "@/lib/analysis/sizes";
import { givenByInput } from "@/lib/client/dropped-files";
import { useBuild } from "@/lib/client/open-build";
import { showFile } from "@/lib/client/view-links";
import { useView } from "@/lib/client/view-state";
import { groupBy } from "@/lib/formats/collections";
import { KIND_NAMES } from "@/lib/formats/file-kind";
import { baseName } from "@/lib/formats/paths";
import { ramModuleIdOf } from "@/lib/formats/ram-bundle";
import { formatBytes, formatCount, plural } from "@/lib/formats/wording";
import { FindingList } from "../build/findings";
import { NameLink } from "../build/view-link";
import { FileButton } from "../ui/button";
import { Badge, Figure, Figures } from "../ui/marks";
import { Card, Columns, Page } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import { Startup } from "./startup";

const NATIVE_FINDINGS =
  /^(missing-module|module-id-collision|duplicate-(runtime|module)|signature-|hermes-|bundle-invalid|inlined-data)/;
const SIGNATURE_TONES = { verified: "good", unverified: "neutral", invalid: "bad" } as const;

export default function NativeView(): ReactNode {
  const { report } = useBuild();
  const { files } = report;
  const findings = report.findings.filter(({ code }) => NATIVE_FINDINGS.test(code));
  return (
    <Page>
      <Delivery />
      {findings.length > 0 && (
        <Card title="Findings">
          <FindingList findings={findings} />
        </Card>
      )}
      <Bundles />
      {files
        .flatMap((file) => (file.hermes ? [<Hermes key={file.path} file={file} details={file.hermes} />] : []))
        .slice(0, 3)}
      {files.some(({ path, ram }) => ram ?? ramModuleIdOf(path)) && <Startup />}
      <Assets />
    </Page>
  );
}

function Delivery(): ReactNode {
  const { files } = useBuild().report;
  const { metric } = useView().state;
  const figure = (label: string, isRemote: boolean, isAsset: boolean): ReactNode => {
    const some = files.filter(
      ({ delivery, kind }) => (delivery === "remote") === isRemote && (kind === "asset") === isAsset,
    );
    return (
      <div>
        <Figure label={label} value={formatBytes(totalOf(some)[metric])} note={plural(some.length, "file")} />
      </div>
    );
  };
  const hasRemote = files.some(({ delivery }) => delivery === "remote");
  return (
    <Figures>
      {figure("Code in the app", false, false)}
      {figure("Assets in the app", false, true)}
      {hasRemote && figure("Code downloaded", true, false)}
      {hasRemote && figure("Assets downloaded", true, true)}
    </Figures>
  );
}

function Bundles(): ReactNode {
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

function Hermes({ file, details }: { file: ReportFile; details: HermesDetails }): ReactNode {
  const parts = [
    { reason: "Function bodies traced to sources", ...totalOf(file.modules) },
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
              cell: ({ start }) => (
                <div className="mono truncate" title={start}>
                  {start}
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

function Assets(): ReactNode {
  type Asset = Sizes & { name: string; scales: ReportFile[] };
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
            { key: "scales", label: "Scales", shape: "number", value: ({ scales }) => scales.length },
            ...sizeColumns<Asset>((asset) => asset),
          ]}
        />
      </Card>
    )
  );
}
