import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { showModule, showPackage } from "@/lib/client/view-links";
import { type CodeGroup, describeWorkspace } from "@/lib/report/breakdown";
import { innerPathOf } from "@/lib/report/module-keys";
import { ownerOf } from "@/lib/report/owners";
import { largestFirst } from "@/lib/report/sizes";
import type { PackageCopy, ReportModule } from "@/lib/report/types";
import { FindingList } from "../build/findings";
import { Holders } from "../build/holders";
import { NameLink, PackageSwatch, ViewLink } from "../build/view-link";
import { WhyHere } from "../build/why";
import { buttonClass, IconButton } from "../ui/button";
import { Padded, Sheet, Toolbar } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import styles from "./packages.module.css";

export function PackageDetails({ details, onClose }: { details: CodeGroup; onClose(): void }): ReactNode {
  const { report } = useBuild();
  const { name } = details;
  const isInside = (module: ReportModule): boolean => ownerOf(module).name === name;
  const pathInside = (module: ReportModule): string =>
    details.kind === "workspace" ? module.path.slice(details.root.length + 1) : innerPathOf(module);
  const findings = report.findings.filter((finding) => finding.package === name);
  const modules = report.files.flatMap((file) => file.modules.filter(isInside)).sort(largestFirst);
  return (
    <Sheet label="Selected package" className={styles.details}>
      <Toolbar>
        <PackageSwatch name={name} />
        <h2 className="truncate fill">{name}</h2>
        <ViewLink to={showPackage(name)} className={buttonClass()}>
          Treemap
        </ViewLink>
        <IconButton label="Close the package" onClick={onClose}>
          <X />
        </IconButton>
      </Toolbar>
      {findings.length > 0 && <FindingList findings={findings} />}
      {details.kind === "workspace" && (
        <Padded>
          <p className="faint">A package of this repository, {describeWorkspace(details)}.</p>
        </Padded>
      )}
      {details.kind === "runtime" ? (
        <Padded>
          <p className="faint">Code that the bundler adds to load chunks and link modules.</p>
        </Padded>
      ) : (
        <WhyHere target={name} />
      )}
      {details.kind === "package" && <Copies copies={details.copies} />}
      <Holders holds={isInside} />
      <Table<ReportModule>
        label="Modules"
        rows={modules}
        limit={12}
        columns={[
          {
            key: "path",
            label: "Module",
            shape: "wide",
            cell: (module) => <NameLink to={showModule(module)} name={pathInside(module)} />,
          },
          ...sizeColumns<ReportModule>((module) => module),
        ]}
      />
    </Sheet>
  );
}

function Copies({ copies }: { copies: PackageCopy[] }): ReactNode {
  return (
    <Table<PackageCopy>
      label="Copies"
      rows={copies}
      columns={[
        {
          key: "root",
          label: "Copy",
          shape: "wide",
          cell: ({ root }) => (
            <div className="truncate" title={root}>
              {root}
            </div>
          ),
        },
        copies.some((copy) => copy.version) && { key: "version", label: "Version", value: ({ version }) => version },
        ...sizeColumns<PackageCopy>((copy) => copy),
      ]}
    />
  );
}
