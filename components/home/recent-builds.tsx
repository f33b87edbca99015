import { useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { forgetLocalBuild, listLocalBuilds, type LocalBuildSummary } from "@/lib/client/local-builds";
import { IconButton } from "../ui/button";
import { Time } from "../ui/marks";
import { Card } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";

export function RecentBuilds(): ReactNode {
  const { data: builds, refetch } = useQuery({ queryKey: ["local-builds"], queryFn: listLocalBuilds });
  if (!builds?.length) return null;
  return (
    <Card title="Opened in this browser">
      <Table<LocalBuildSummary>
        label="Builds opened in this browser"
        rows={builds}
        columns={[
          {
            key: "name",
            label: "Build",
            shape: "wide",
            cell: ({ id, name }) => (
              <Link href={`/local/${id}`} className="row">
                <span className="truncate">{name}</span>
              </Link>
            ),
          },
          { key: "opened", label: "Opened", cell: ({ openedAt }) => <Time at={openedAt} /> },
          ...sizeColumns<LocalBuildSummary>((build) => build.totals),
          {
            key: "remove",
            label: "Remove",
            shape: "action",
            cell: ({ id, name }) => (
              <IconButton
                label={`Remove ${name} from this browser`}
                onClick={() => void forgetLocalBuild(id).then(() => refetch())}
              >
                <Trash2 />
              </IconButton>
            ),
          },
        ]}
      />
    </Card>
  );
}
