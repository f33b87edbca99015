import { route } from "@/lib/server/routing/route";
import { describeBuild } from "@/lib/server/services/builds";
import { askAbout } from "@/lib/server/services/questions";
import { findBuildOfStack } from "@/lib/server/services/stack-search";

export const POST = route(
  "POST /projects/{slug}/symbolicate",
  async ({ runtime, project, query, body: { stack, ...fields }, origin }) => {
    const { build, foundBy } = await findBuildOfStack(runtime, project, stack, fields);
    const resolved = await askAbout(runtime, build, "symbolicate", { ...query, stack });
    return { ...resolved, build: describeBuild(build, project, origin), foundBy };
  },
);
