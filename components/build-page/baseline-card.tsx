import Link from "next/link";
import type { ReactNode } from "react";
import type { BuildWithPermissions } from "@/lib/api/schemas";
import { useApi } from "@/lib/client/api";
import { compareLink } from "@/lib/client/compare-state";
import { useView } from "@/lib/client/view-state";
import { Verdict } from "../build/verdict";
import { buttonClass } from "../ui/button";
import { AcceptBreaches, WithdrawAcceptance } from "./accept-breaches";

/** How a stored build differs from its baseline, and whether it keeps to the project's budgets. */
export function BaselineCard({ info }: { info: BuildWithPermissions }): ReactNode {
  const { id } = info;
  const { target } = useView().state;
  const summary = useApi("GET /builds/{id}/summary", { id, query: { target } }, { staleTime: 60_000 }).data;
  if (!summary) return null;
  const { baseline, breaches, accepted, federationFindings } = summary;
  if (!baseline && !breaches.length && !accepted.length && !federationFindings.length) return null;
  const mayAccept = info.permissions.includes("manage");
  return (
    <Verdict
      {...summary}
      reason={baseline?.reason}
      breachAction={mayAccept && <AcceptBreaches build={info} target={target} breaches={breaches} />}
      acceptanceAction={(acceptance) => mayAccept && <WithdrawAcceptance id={id} acceptance={acceptance} />}
      action={
        baseline &&
        summary.compareUrl && (
          <Link href={compareLink(baseline.build.id, id, target)} className={buttonClass()}>
            See what changed
          </Link>
        )
      }
    />
  );
}
