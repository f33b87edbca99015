import { type ReactNode, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { federate } from "@/lib/federation/federate";
import { buttonClass } from "../ui/button";
import { Page } from "../ui/surfaces";
import { FederationView } from "./federation-view";

/** One app by itself. Its remotes are absent as a matter of course, so that is no finding here. */
export default function BuildFederation(): ReactNode {
  const { key, report, storedId } = useBuild();
  // What follows a plus stands for files that were added in this page.
  const [build] = key.split("+");
  const federation = useMemo(() => {
    const alone = federate(report.federation ? [{ ...report.federation, build }] : []);
    return { ...alone, findings: alone.findings.filter(({ code }) => code !== "missing-remote") };
  }, [report, build]);
  const link = (
    <a href={storedId ? "/federation" : `/federation?builds=${build}`} className={buttonClass("primary")}>
      {storedId ? "The team’s graph" : "Add the other apps"}
    </a>
  );
  return (
    <Page>
      <FederationView federation={federation} actions={link} canMap={false} />
    </Page>
  );
}
