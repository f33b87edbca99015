import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { X } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useDeferredValue, useState } from "react";
import type { ListedBuild } from "@/lib/api/history-schemas";
import type { ProjectInfo } from "@/lib/api/schemas";
import { withTarget } from "@/lib/api/target-links";
import { api } from "@/lib/client/api";
import { buildNameOf } from "@/lib/client/build-data";
import { compareLink } from "@/lib/client/compare-state";
import { useProjectState } from "@/lib/client/project-state";
import { sizesInTarget } from "@/lib/client/sizes-in-target";
import { formatBytes } from "@/lib/util/wording";
import { BuildBadges } from "../build/build-badges";
import { History } from "../history/history";
import { Button } from "../ui/button";
import { MainFigureContext } from "../ui/fit-columns";
import { SearchBox } from "../ui/inputs";
import { Badge, Time } from "../ui/marks";
import { Await } from "../ui/notice";
import { Card } from "../ui/surfaces";
import { type Column, sizeColumns, Table } from "../ui/table";
import { changeColumn } from "./baseline-change";
import { FirstUpload } from "./first-upload";
import styles from "./project.module.css";

const POLL_MS = 3000;

export function Builds({ project }: { project: ProjectInfo }): ReactNode {
  const { slug } = project;
  const [state] = useProjectState();
  const filter = {
    branch: state.branch,
    label: state.label,
    package: state.package,
    version: state.version,
    q: useDeferredValue(state.q.trim()) || null,
  };
  const pages = useInfiniteQuery({
    queryKey: ["api", "builds", slug, filter],
    queryFn: ({ pageParam: cursor, signal }) =>
      api.call("GET /projects/{slug}/builds", { slug, query: { ...filter, cursor, baseline: "true" }, signal }),
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.nextCursor,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) =>
      data?.pages[0].items.some((build) => build.status === "queued") && POLL_MS,
  });
  const more = pages.hasNextPage && (
    <Button look="quiet" onClick={() => void pages.fetchNextPage()}>
      Show older builds
    </Button>
  );

  return (
    <Await query={pages} what="the builds">
      {(data) => {
        const builds = data.pages.flatMap((page) => page.items);
        if (!builds.length && !pages.isPlaceholderData && !Object.values(filter).some(Boolean))
          return <FirstUpload project={project} />;
        return (
          <>
            <History slug={slug} />
            <BuildList builds={builds} footer={more} />
          </>
        );
      }}
    </Await>
  );
}

function BuildList({ builds, footer }: { builds: ListedBuild[]; footer: ReactNode }): ReactNode {
  const router = useRouter();
  const [state, change] = useProjectState();
  const [picked, setPicked] = useState<ListedBuild[]>([]);
  // The list follows the chart's target, unless a filter has left no build that has it.
  const target = builds.some((build) => sizesInTarget(build, state.target).totals) ? state.target : null;
  const size = builds.some((build) => sizesInTarget(build, target).initial) ? state.size : "totals";
  const isPicked = (build: ListedBuild): boolean => picked.some(({ id }) => id === build.id);
  const pick = (build: ListedBuild): void =>
    setPicked(isPicked(build) ? picked.filter(({ id }) => id !== build.id) : [...picked.slice(-1), build]);
  const compare = (): void => {
    const [older, newer] = picked.toSorted((a, b) => a.createdAt.localeCompare(b.createdAt));
    router.push(compareLink(older.id, newer.id, target));
  };
  const actions = (
    <>
      {state.package && (
        <Button title="Remove this filter" onClick={() => change({ package: null, version: null })}>
          With {state.package} {state.version}
          <X aria-hidden />
        </Button>
      )}
      <SearchBox label="Filter builds" value={state.q} onChange={(q) => change({ q })} />
      <Button look={picked.length === 2 ? "primary" : "plain"} disabled={picked.length < 2} onClick={compare}>
        {picked.length === 2 ? "Compare" : "Tick two to compare"}
      </Button>
    </>
  );
  const tickColumn: Column<ListedBuild> = {
    key: "pick",
    label: "Compare",
    shape: "action",
    cell: (build) => (
      <input
        type="checkbox"
        aria-label={`Compare ${buildNameOf(build)}`}
        style={{ display: "block" }}
        disabled={build.status !== "ready"}
        checked={isPicked(build)}
        onChange={() => pick(build)}
      />
    ),
  };

  return (
    <Card title="Builds" note="Each change is from the build’s baseline" actions={actions}>
      <MainFigureContext value={state.metric}>
        <Table<ListedBuild>
          label="Builds"
          rows={builds}
          limit={Infinity}
          canExport
          empty="No build passes these filters."
          footer={footer}
          columns={[tickColumn, ...factColumns(target), changeColumn({ target, size, metric: state.metric })]}
        />
      </MainFigureContext>
    </Card>
  );
}

function factColumns(target: string | null): Column<ListedBuild>[] {
  const initialGzipOf = (build: ListedBuild): number => sizesInTarget(build, target).initial?.gzip ?? 0;
  return [
    {
      key: "name",
      label: "Build",
      shape: "wide",
      value: buildNameOf,
      cell: (build) => (
        <Link href={withTarget(`/builds/${build.id}`, target)} prefetch={false} className={`row ${styles.build}`}>
          <strong className="truncate">{buildNameOf(build)}</strong>
          {build.status !== "ready" && <Badge tone={build.status === "failed" ? "bad" : "warn"}>{build.status}</Badge>}
          <BuildBadges info={build} />
          {build.isOutdated && <Badge>sizes from an earlier version</Badge>}
        </Link>
      ),
    },
    {
      key: "uploaded",
      label: "Uploaded",
      value: ({ createdAt }) => createdAt,
      cell: ({ createdAt }) => <Time at={createdAt} />,
    },
    {
      key: "initial",
      label: "Initial gzip",
      shape: "number",
      value: initialGzipOf,
      cell: (build) => (initialGzipOf(build) ? formatBytes(initialGzipOf(build)) : "–"),
    },
    ...sizeColumns<ListedBuild>((build) => sizesInTarget(build, target).totals),
  ];
}
