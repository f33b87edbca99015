import type { ReactNode } from "react";
import type { ProjectInfo } from "@/lib/api/schemas";
import { Copyable } from "../ui/copyable";
import { Card, Padded } from "../ui/surfaces";
import { ProjectTokens } from "./tokens";

export function FirstUpload({ project }: { project: ProjectInfo }): ReactNode {
  const command = `CHUNKSCOPE_TOKEN=your-token chunkscope upload dist --url ${new URL(project.url).origin} --project ${project.slug}`;
  return (
    <>
      <Card title="No builds yet">
        <Padded>
          <p>
            Build with source maps on, create an upload token, and run this with your output folder in place of{" "}
            <code>dist</code>:
          </p>
          <Copyable text={command} label="the command" />
          <p className="faint">Or drop a build on this page, and choose “Save to project”.</p>
        </Padded>
      </Card>
      {project.permissions.includes("manage") && <ProjectTokens slug={project.slug} />}
    </>
  );
}
