import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { showFinding } from "@/lib/client/view-links";
import type { Finding } from "@/lib/report/types";
import { formatCount } from "@/lib/util/wording";
import { FindingList } from "../build/findings";
import { ViewLink } from "../build/view-link";
import { buttonClass } from "../ui/button";
import { Card, Columns, Page } from "../ui/surfaces";
import { Entries, Files, Kinds, LargestPackages } from "./overview-tables";
import { TopSavings } from "./top-savings";
import { Totals } from "./totals";
import { LeftOutFiles, NotInModules } from "./uncounted";

export function Overview({ banner }: { banner?: ReactNode }): ReactNode {
  const { findings } = useBuild().report;
  // An error means that the app will break, or that the figures below cannot be trusted, so it comes before them.
  const errors = findings.filter(({ severity }) => severity === "error");
  const others = findings.filter(({ severity }) => severity !== "error");
  return (
    <Page>
      {banner}
      <Totals />
      <Findings title="Errors" findings={errors} />
      <Entries />
      <TopSavings />
      <Findings title="Findings" findings={others} />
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

function Findings({ title, findings }: { title: string; findings: Finding[] }): ReactNode {
  const { report } = useBuild();
  if (!findings.length) return null;
  const linkOf = (finding: Finding): ReactNode => {
    const to = showFinding(report, finding);
    return (
      to && (
        <ViewLink to={to} className={buttonClass()}>
          Show
        </ViewLink>
      )
    );
  };
  return (
    <Card title={title} note={formatCount(findings.length)}>
      <FindingList findings={findings} linkOf={linkOf} />
    </Card>
  );
}
