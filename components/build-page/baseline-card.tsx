import Link from "next/link";
import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { compareLink } from "@/lib/client/compare-state";
import { useView } from "@/lib/client/view-state";
import { Verdict } from "../build/verdict";
import { buttonClass } from "../ui/button";

/** How a stored build differs from its baseline, and whether it keeps to the project's budgets. */
export function BaselineCard({ id }: { id: string }): ReactNode {
  const { target } = useView().state;
  const summary = useApi("GET /builds/{id}/summary", { id, query: { target } }, { staleTime: 60_000 }).data;
  if (!summary || (!summary.baseline && !summary.breaches.length && !summary.federationFindings.length)) return null;
  const { baseline } = summary;
  return (
    <Verdict
      {...summary}
      reason={baseline?.reason}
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
