import type { ReactNode } from "react";
import type { ProjectInfo } from "@/lib/api/schemas";
import { Copyable } from "../ui/copyable";

/** All that a CI job needs to upload to this project. */
export function CiRecipe({ project }: { project: ProjectInfo }): ReactNode {
  const { origin } = new URL(project.url);
  const command = `npx --yes --allow-remote=all ${origin}/cli.tgz upload dist --url ${origin} --project ${project.slug}`;
  return (
    <>
      <p>
        Build with source maps on, and set <code>CHUNKSCOPE_TOKEN</code> to an upload token. Then run this, with your
        output folder in place of <code>dist</code>:
      </p>
      <Copyable text={command} label="the command" />
      <p className="faint">
        The command comes from this server, so there is nothing to install. Run it on {project.defaultBranch} as well as
        on pull requests, and add <code>--comment</code> to keep the summary on the request.
      </p>
    </>
  );
}
