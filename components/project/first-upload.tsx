import type { ReactNode } from "react";
import type { ProjectInfo } from "@/lib/api/schemas";
import { Card, Padded } from "../ui/surfaces";
import { CiRecipe } from "./ci-recipe";
import { ProjectTokens } from "./tokens";

export function FirstUpload({ project }: { project: ProjectInfo }): ReactNode {
  return (
    <>
      <Card title="No builds yet">
        <Padded>
          <CiRecipe project={project} />
          <p className="faint">Or drop a build on this page, and choose “Save to project”.</p>
        </Padded>
      </Card>
      {project.permissions.includes("manage") && <ProjectTokens slug={project.slug} />}
    </>
  );
}
