import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import type { BuildInfo, ProjectInfo } from "@/lib/api/schemas";
import { api } from "@/lib/client/api";
import { buildNameOf } from "@/lib/client/build-data";
import { BuildBadges } from "../build/build-badges";
import { Button } from "../ui/button";
import { Badge, Time } from "../ui/marks";
import { Await } from "../ui/notice";
import { Card } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import { FirstUpload } from "./first-upload";

const POLL_MS = 3000;

export function Builds({ project }: { project: ProjectInfo }): ReactNode {
  const { slug } = project;
  const pages = useInfiniteQuery({
    queryKey: ["api", "builds", slug],
    queryFn: ({ pageParam: cursor, signal }) =>
      api.call("GET /projects/{slug}/builds", { slug, query: { cursor }, signal }),
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.nextCursor,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => state.data?.pages[0].items.some((build) => build.status === "queued") && POLL_MS,
  });
  return (
    <Await query={pages} what="the builds">
      {(data) => {
        const builds = data.pages.flatMap((page) => page.items);
        if (!builds.length) return <FirstUpload project={project} />;
        return (
          <Card title="Builds">
            <Table<BuildInfo>
              label="Builds"
              rows={builds}
              limit={Infinity}
              footer={
                pages.hasNextPage && (
                  <Button look="quiet" onClick={() => void pages.fetchNextPage()}>
                    Show older builds
                  </Button>
                )
              }
              columns={[
                {
                  key: "name",
                  label: "Build",
                  shape: "wide",
                  cell: (build) => (
                    <Link href={`/builds/${build.id}`} prefetch={false} className="row truncate">
                      <strong>{buildNameOf(build)}</strong>
                      <BuildBadges info={build} />
                      {build.status !== "ready" && (
                        <Badge tone={build.status === "failed" ? "bad" : "warn"}>{build.status}</Badge>
                      )}
                    </Link>
                  ),
                },
                {
                  key: "uploaded",
                  label: "Uploaded",
                  value: ({ createdAt }) => createdAt,
                  cell: ({ createdAt }) => <Time at={createdAt} />,
                },
                ...sizeColumns<BuildInfo>((build) => build.totals),
              ]}
            />
          </Card>
        );
      }}
    </Await>
  );
}
