"use client";

import { ArrowLeftRight, ArrowRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { pageOfBuild, useBuildsByKey } from "@/lib/client/build-data";
import { useCompareState } from "@/lib/client/compare-state";
import type { BuildData } from "@/lib/client/open-build";
import { PrivatePage } from "../shell/private-page";
import { Shell } from "../shell/shell";
import { IconButton } from "../ui/button";
import { Columns, Page } from "../ui/surfaces";
import { BuildPicker } from "./build-picker";
import { CompareViews } from "./compare-views";
import { ShareButton } from "../share/share-button";

export function ComparePage(): ReactNode {
  const [{ base, head }, change] = useCompareState();
  if (base && head) return <LoadedComparison keys={[base, head]} />;
  return (
    <Shell title="Compare">
      <Page>
        <p className="faint">Any two builds can be compared, stored or dropped, even from different bundlers.</p>
        <Columns>
          <BuildPicker title="Before" value={base} onChange={(key) => change({ base: key })} />
          <BuildPicker title="After" value={head} onChange={(key) => change({ head: key })} />
        </Columns>
      </Page>
    </Shell>
  );
}

function LoadedComparison({ keys }: { keys: string[] }): ReactNode {
  return (
    <PrivatePage query={useBuildsByKey(keys)} what="these builds">
      {([base, head]) => <TwoBuilds key={keys.join()} base={base} head={head} />}
    </PrivatePage>
  );
}

function TwoBuilds({ base, head }: { base: BuildData; head: BuildData }): ReactNode {
  const [, change] = useCompareState();
  const summary = useApi(
    "GET /builds/{id}/summary",
    { id: head.storedId ?? "" },
    { enabled: Boolean(head.permissions?.includes("summary") && base.storedId), staleTime: 60_000 },
  ).data;
  const isBaseline = summary?.baseline && summary.baseline.build.id === base.storedId;
  const link = (build: BuildData): ReactNode => (
    <Link href={pageOfBuild(build.key)} prefetch={false} className="truncate">
      {build.name}
    </Link>
  );
  return (
    <Shell
      title="Compare"
      parents={head.project ? [{ name: head.project, href: `/projects/${head.project}` }] : []}
      aside={
        <>
          {link(base)}
          <ArrowRight role="img" aria-label="to" />
          {link(head)}
        </>
      }
    >
      <CompareViews
        baseData={base}
        headData={head}
        baseline={
          isBaseline
            ? { ...summary, reason: summary.baseline?.reason }
            : { federationFindings: summary?.federationFindings }
        }
        actions={
          <>
            {[base, head].every((build) => build.permissions?.includes("manage")) && (
              <ShareButton id={head.key} base={base.key} />
            )}
            <IconButton label="Swap before and after" onClick={() => change({ base: head.key, head: base.key })}>
              <ArrowLeftRight />
            </IconButton>
          </>
        }
      />
    </Shell>
  );
}
