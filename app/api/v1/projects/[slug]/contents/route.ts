import { route } from "@/lib/server/routing/route";
import { contentsInProject } from "@/lib/server/storage/known-files";

export const POST = route("POST /projects/{slug}/contents", async ({ runtime, project, body: { hashes } }) => {
  const known = await contentsInProject(runtime, project, hashes);
  return { missing: hashes.filter((hash) => !known.has(hash)) };
});
