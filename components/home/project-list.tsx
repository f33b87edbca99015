import { Plus } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { ProjectInfo } from "@/lib/api/schemas";
import { api, useApi } from "@/lib/client/api";
import { ProjectNameField } from "../project/project-name-field";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Form } from "../ui/form";
import { Time } from "../ui/marks";
import { Await } from "../ui/notice";
import { Card } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";

export function ProjectList(): ReactNode {
  const projects = useApi("GET /projects", {});
  const [isCreating, setIsCreating] = useState(false);
  return (
    <Card
      title="Projects"
      actions={
        <Button onClick={() => setIsCreating(true)}>
          <Plus aria-hidden />
          New project
        </Button>
      }
    >
      <Await query={projects} what="the projects">
        {({ items }) => (
          <Table<ProjectInfo>
            label="Projects"
            rows={items}
            empty="No projects yet. A project keeps one app’s builds, from this page or from CI."
            columns={[
              {
                key: "name",
                label: "Project",
                shape: "wide",
                value: ({ name }) => name,
                cell: ({ slug, name }) => (
                  <Link href={`/projects/${slug}`} className="row">
                    <strong className="truncate">{name}</strong>
                  </Link>
                ),
              },
              {
                key: "trend",
                label: "Trend",
                cell: ({ trend }) => <Sparkline values={trend.map((point) => point.gzip)} />,
              },
              {
                key: "latest",
                label: "Latest build",
                cell: ({ trend }) =>
                  trend.length ? <Time at={trend[trend.length - 1].createdAt} /> : <span className="faint">none</span>,
              },
              ...sizeColumns<ProjectInfo>(({ trend }) => trend.at(-1) ?? null),
            ]}
          />
        )}
      </Await>
      {isCreating && <NewProject onClose={() => setIsCreating(false)} />}
    </Card>
  );
}

function NewProject({ onClose }: { onClose(): void }): ReactNode {
  const router = useRouter();
  return (
    <Dialog title="New project" onClose={onClose}>
      <Form
        submitLabel="Create project"
        action={({ slug, team }) => api.call("POST /projects", { body: { slug, team } })}
        onDone={({ slug }) => router.push(`/projects/${slug}`)}
      >
        <ProjectNameField />
      </Form>
    </Dialog>
  );
}

function Sparkline({ values }: { values: number[] }): ReactNode {
  if (!values.length) return null;
  // By hand, as d3's scales and shapes would be a tenth of this page's code.
  const [least, most, last] = [Math.min(...values), Math.max(...values), values.length - 1];
  const x = (index: number): number => 3 + 114 * (last ? index / last : 0.5);
  const y = (value: number): number => 19 - 16 * (most > least ? (value - least) / (most - least) : 0.5);
  return (
    <svg
      role="img"
      aria-label={`Gzip size of the last ${values.length} builds`}
      width="120"
      height="22"
      style={{ display: "block" }}
    >
      <polyline
        points={values.map((value, index) => `${x(index)},${y(value)}`).join(" ")}
        fill="none"
        stroke="var(--accent)"
        strokeWidth="1.5"
        strokeLinejoin="round"
      />
      <circle cx={x(last)} cy={y(values[last])} r="2.5" fill="var(--accent)" />
    </svg>
  );
}
