"use client";

import { ArrowLeftRight, ArrowRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { pageOfBuild, useBuildsByKey } from "@/lib/client/build-data";
import { compareLink, useCompareState } from "@/lib/client/compare-state";
import type { BuildData } from "@/lib/client/open-build";
import { PrivatePage } from "../account/private-page";
import { ShareButton } from "../share/share-button";
import { Shell } from "../shell/shell";
import { buttonClass, IconButton } from "../ui/button";
import { Columns, Page } from "../ui/surfaces";
import { BuildPicker } from "./build-picker";
import { CompareViews } from "./compare-views";

const MIXED_GZIP =
  "One build was compressed by this browser and the other by the server, so gzip sizes can differ by about 1% with no change. Raw sizes are exact.";
const SAMPLE_COMPARISON = compareLink("local:sample-previous", "local:sample");

export function ComparePage(): ReactNode {
  const [{ base, head }, change] = useCompareState();
  if (base && head) return <LoadedComparison keys={[base, head]} />;
  return (
    <Shell title="Compare">
      <Page>
        <div className="row wrapping">
          <p className="faint">Choose two builds to see what grew, and why. They may come from different bundlers.</p>
          <Link href={SAMPLE_COMPARISON} prefetch={false} className={`${buttonClass()} push`}>
            Compare the samples
          </Link>
        </div>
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
  const isMixed = (base.origin?.kind === "given") !== (head.origin?.kind === "given");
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
            : { federationFindings: summary?.federationFindings, reason: isMixed ? MIXED_GZIP : undefined }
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
