import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { showFinding } from "@/lib/client/view-links";
import { FindingList } from "../build/findings";
import { ViewLink } from "../build/view-link";
import { buttonClass } from "../ui/button";
import { Card, Columns, Page } from "../ui/surfaces";
import { Entries, Files, Kinds, LargestPackages } from "./overview-tables";
import { Totals } from "./totals";
import { LeftOutFiles, NotInModules } from "./uncounted";

export function Overview({ banner }: { banner?: ReactNode }): ReactNode {
  const { report } = useBuild();
  return (
    <Page>
      {banner}
      <Totals />
      {report.findings.length > 0 && (
        <Card title="Findings" note={report.findings.length}>
          <FindingList
            findings={report.findings}
            linkOf={(finding) => {
              const target = showFinding(report, finding);
              return (
                target && (
                  <ViewLink to={target} className={buttonClass()}>
                    Show
                  </ViewLink>
                )
              );
            }}
          />
        </Card>
      )}
      <Entries />
      <Columns>
        <LargestPackages />
        <Files />
      </Columns>
      <Columns>
        <Kinds />
        <NotInModules />
      </Columns>
      <LeftOutFiles />
    </Page>
  );
}
