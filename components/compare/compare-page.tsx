"use client";

import { ArrowLeftRight, ArrowRight } from "lucide-react";
import Link from "next/link";
import { type ReactNode, Suspense, useEffect } from "react";
import { withTarget } from "@/lib/api/target-links";
import { useApi } from "@/lib/client/api";
import { pageOfBuild, useBuildsByKey } from "@/lib/client/build-data";
import { compareLink, useCompareState } from "@/lib/client/compare-state";
import type { BuildData } from "@/lib/client/open-build";
import { useTargetPair } from "@/lib/client/use-target";
import { listTargets, targetNamesOf } from "@/lib/report/targets";
import type { Report } from "@/lib/report/types";
import { PrivatePage } from "../account/private-page";
import { TargetSwitch } from "../build/target-switch";
import { ShareButton } from "../share/share-button";
import { Shell } from "../shell/shell";
import { Button, buttonClass, IconButton } from "../ui/button";
import { lazyView } from "../ui/lazy-view";
import { Loading, Notice } from "../ui/notice";
import { Columns, Page } from "../ui/surfaces";
import { BuildPicker } from "./build-picker";

const CompareViews = lazyView(async () => (await import("./compare-views")).CompareViews);

const MIXED_GZIP =
  "One build was compressed by this browser and the other by the server, so gzip sizes can differ by about 1% with no change. Raw sizes are exact.";
const SAMPLE_COMPARISON = compareLink("local:sample-previous", "local:sample");

export function ComparePage(): ReactNode {
  const [{ base, head }, change] = useCompareState();
  // The code that compares is of no use before both reports are here, so it travels beside them.
  useEffect(() => CompareViews.preload(), []);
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

/** Says so if a target is left out of the comparison because only one of the builds has it. */
function unpairedNote(base: Report, head: Report): string {
  const [before, after] = [targetNamesOf(base), targetNamesOf(head)];
  const removed = before.filter((name) => !after.includes(name));
  const added = after.filter((name) => !before.includes(name));
  if (added.length === after.length)
    return `The builds have no target in common, so ${base.target} is compared with ${head.target}.`;
  const notes = [
    removed.length > 0 && `Only the earlier build has ${listTargets(removed)}.`,
    added.length > 0 && `Only the later build has ${listTargets(added)}.`,
  ];
  return notes.filter(Boolean).join(" ");
}

function TwoBuilds({ base, head }: { base: BuildData; head: BuildData }): ReactNode {
  const [{ target }, change] = useCompareState();
  const pair = useTargetPair(base, head, target);
  const shared = targetNamesOf(head.report).filter((name) => targetNamesOf(base.report).includes(name));
  const summary = useApi(
    "GET /builds/{id}/summary",
    { id: head.storedId ?? "", query: { target: pair.data?.[1].report.target } },
    { enabled: Boolean(pair.data && head.permissions?.includes("summary") && base.storedId), staleTime: 60_000 },
  ).data;
  const isBaseline = summary?.baseline && summary.baseline.build.id === base.storedId;
  const isMixed = (base.origin?.kind === "given") !== (head.origin?.kind === "given");
  const reason = [isBaseline && summary.baseline?.reason, isMixed && MIXED_GZIP, unpairedNote(base.report, head.report)]
    .filter(Boolean)
    .join(" ");
  const link = (build: BuildData): ReactNode => (
    <Link href={withTarget(pageOfBuild(build.id), pair.error ? null : target)} prefetch={false} className="truncate">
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
      {pair.error && (
        <Notice
          title="These builds cannot be compared"
          action={target && <Button onClick={() => change({ target: null })}>Compare the default target</Button>}
        >
          <span role="alert">{pair.error.message}</span>
        </Notice>
      )}
      {pair.isPending && <Loading>Loading these builds…</Loading>}
      {pair.data && (
        <Suspense fallback={<Loading>Loading these builds…</Loading>}>
          <CompareViews
            baseData={pair.data[0]}
            headData={pair.data[1]}
            baseline={isBaseline ? { ...summary, reason } : { federationFindings: summary?.federationFindings, reason }}
            actions={
              <>
                {[base, head].every((build) => build.permissions?.includes("manage")) && (
                  <ShareButton id={head.id} base={base.id} />
                )}
                <IconButton label="Swap before and after" onClick={() => change({ base: head.id, head: base.id })}>
                  <ArrowLeftRight />
                </IconButton>
              </>
            }
            targetSwitch={
              <>
                <span role="status" className="faint">
                  {pair.isPlaceholderData && "Loading…"}
                </span>
                <TargetSwitch
                  names={shared}
                  target={target}
                  onChange={(next) => change({ target: next, q: null, zoom: null, select: null })}
                />
              </>
            }
          />
        </Suspense>
      )}
    </Shell>
  );
}
