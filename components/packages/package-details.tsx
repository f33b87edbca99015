import { X } from "lucide-react";
import type { ReactNode } from "react";
import { tintOfPackage } from "@/lib/client/colours";
import { useBuild } from "@/lib/client/open-build";
import { showModule, showPackage } from "@/lib/client/view-links";
import { largestFirst } from "@/lib/report/sizes";
import { innerPathOf } from "@/lib/report/tree";
import type { PackageCopy, ReportModule, ReportPackage } from "@/lib/report/types";
import { FindingList } from "../build/findings";
import { Holders } from "../build/holders";
import { NameLink, ViewLink } from "../build/view-link";
import { WhyHere } from "../build/why";
import { buttonClass, IconButton } from "../ui/button";
import { Swatch } from "../ui/marks";
import { Toolbar } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import styles from "./packages.module.css";

export function PackageDetails({
  details: { name, copies },
  onClose,
}: {
  details: ReportPackage;
  onClose(): void;
}): ReactNode {
  const { report } = useBuild();
  const findings = report.findings.filter((finding) => finding.package === name);
  const modules = report.files
    .flatMap((file) => file.modules.filter((module) => module.package === name))
    .sort(largestFirst);
  return (
    <section aria-label="Selected package" className={styles.details}>
      <Toolbar>
        <Swatch tint={tintOfPackage(name)} />
        <h2 className="truncate" style={{ flex: 1 }}>
          {name}
        </h2>
        <ViewLink to={showPackage(name)} className={buttonClass()}>
          Treemap
        </ViewLink>
        <IconButton label="Close the package" onClick={onClose}>
          <X />
        </IconButton>
      </Toolbar>
      {findings.length > 0 && <FindingList findings={findings} />}
      <WhyHere target={name} />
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
      <Holders holds={(module) => module.package === name} />
      <Table<ReportModule>
        label="Modules"
        rows={modules}
        limit={12}
        columns={[
          {
            key: "path",
            label: "Module",
            shape: "wide",
            cell: (module) => <NameLink to={showModule(module)} name={innerPathOf(module)} />,
          },
          ...sizeColumns<ReportModule>((module) => module),
        ]}
      />
    </section>
  );
}
