import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useView } from "@/lib/client/view-state";
import { sizeIn, totalOf } from "@/lib/report/sizes";
import { ramModuleIdOf } from "@/lib/toolchains/metro/pieces";
import { formatBytes, plural } from "@/lib/util/wording";
import { FindingList } from "../build/findings";
import { Figure, Figures } from "../ui/marks";
import { Card, Page } from "../ui/surfaces";
import { Assets } from "./assets";
import { Bundles } from "./bundles";
import { Hermes } from "./hermes";
import { Startup } from "./startup";

/** The codes of findings about what will happen on a device. */
const NATIVE_FINDINGS =
  /^(missing-module|module-id-collision|duplicate-(runtime|module)|signature-|hermes-|map-not-composed|bundle-invalid|inlined-data)/;
const SHOWN_BYTECODE_FILES = 3;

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
        .slice(0, SHOWN_BYTECODE_FILES)}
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
        <Figure label={label} value={formatBytes(sizeIn(totalOf(some), metric))} note={plural(some.length, "file")} />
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
