import { keepPreviousData } from "@tanstack/react-query";
import Link from "next/link";
import { type ReactNode, useDeferredValue } from "react";
import type { PackageUse } from "@/lib/api/diff-schemas";
import { useApi } from "@/lib/client/api";
import { projectQuery, useProjectState } from "@/lib/client/project-state";
import { viewQuery } from "@/lib/client/view-state";
import { SearchBox } from "../ui/inputs";
import { Badge, Time } from "../ui/marks";
import { Await } from "../ui/notice";
import { Card, Padded } from "../ui/surfaces";
import { type Column, Table } from "../ui/table";

const buildColumn = (key: "first" | "last", label: string): Column<PackageUse> => ({
  key,
  label,
  value: (use) => use[key].createdAt,
  cell: (use) => (
    <Link
      prefetch={false}
      href={`/builds/${use[key].id}${viewQuery({ view: "packages", target: use[key].target, select: use.name })}`}
    >
      <Time at={use[key].createdAt} />
    </Link>
  ),
});

const columnsOf = (withProject: boolean): (Column<PackageUse> | false)[] => [
  { key: "name", label: "Package", shape: "wide", value: (use) => use.name },
  withProject && { key: "project", label: "Project", value: (use) => use.project },
  {
    key: "version",
    isEssential: true,
    label: "Version",
    value: (use) => use.version,
    cell: (use) =>
      use.version ?? (
        <span className="faint" title="npm’s paths do not tell versions. The optional plugin records them.">
          unknown
        </span>
      ),
  },
  {
    key: "builds",
    label: "Builds",
    shape: "number",
    value: (use) => use.builds,
    cell: (use) => (
      <Link
        prefetch={false}
        href={`/projects/${use.project}${projectQuery({ package: use.name, version: use.version })}`}
      >
        {use.builds}
      </Link>
    ),
  },
  buildColumn("first", "Since"),
  buildColumn("last", "Last seen"),
  {
    key: "current",
    label: "On the default branch",
    value: (use) => (use.isCurrent ? "yes" : "no"),
    cell: (use) => <Badge tone={use.isCurrent ? "accent" : "neutral"}>{use.isCurrent ? "yes" : "no"}</Badge>,
  },
];

/** In one project, or in all that the user can see. */
export function PackageSearch({ project }: { project?: string }): ReactNode {
  const [{ name }, change] = useProjectState();
  const asked = useDeferredValue(name.trim());
  const uses = useApi(
    "GET /packages",
    { query: { name: asked, project } },
    { enabled: asked !== "", placeholderData: keepPreviousData },
  );
  return (
    <Card
      title="Find a package"
      note="Which builds hold it, and since when"
      actions={<SearchBox label="Package name" value={name} onChange={(next) => change({ name: next })} />}
    >
      {!asked && project && (
        <Padded>
          <p className="faint">Type the start of a package’s name to see its versions, and when each came and went.</p>
        </Padded>
      )}
      {asked && (
        <Await query={uses} what="the packages">
          {({ items }) => (
            <Table<PackageUse>
              label="Package uses"
              rows={items}
              canExport
              empty={`No build holds a package whose name starts with “${asked}”.`}
              columns={columnsOf(!project)}
            />
          )}
        </Await>
      )}
    </Card>
  );
}
