"use client";

import { parseAsStringLiteral, useQueryState } from "nuqs";
import type { ReactNode } from "react";
import type { ProjectInfo } from "@/lib/api/schemas";
import { useApi } from "@/lib/client/api";
import { PrivatePage } from "../account/private-page";
import { TabBar } from "../build/tab-bar";
import { PackageSearch } from "../history/package-search";
import { Shell } from "../shell/shell";
import { Page } from "../ui/surfaces";
import { Builds } from "./builds";
import { ProjectStack } from "./project-stack";
import { Settings } from "./settings";

const TABS = [
  ["builds", "Builds"],
  ["packages", "Packages"],
  ["stack", "Stack trace"],
  ["settings", "Settings"],
] as const;

export function ProjectPage({ slug }: { slug: string }): ReactNode {
  return (
    <PrivatePage query={useApi("GET /projects/{slug}", { slug })} what="this project">
      {(project) => <Project project={project} />}
    </PrivatePage>
  );
}

function Project({ project }: { project: ProjectInfo }): ReactNode {
  const tabs = TABS.filter(([tab]) => tab !== "settings" || project.permissions.includes("manage"));
  const [view, setView] = useQueryState(
    "view",
    parseAsStringLiteral(tabs.map(([tab]) => tab))
      .withDefault("builds")
      .withOptions({ history: "push" }),
  );
  return (
    <Shell title={project.name}>
      <TabBar tabs={tabs} current={view} hrefOf={(tab) => `?view=${tab}`} onChange={(tab) => void setView(tab)} />
      <Page>
        {view === "builds" && <Builds project={project} />}
        {view === "packages" && <PackageSearch project={project.slug} />}
        {view === "stack" && <ProjectStack slug={project.slug} />}
        {view === "settings" && <Settings project={project} />}
      </Page>
    </Shell>
  );
}
