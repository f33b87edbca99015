import type { NewShare, ShareInfo } from "../../api/team-schemas";
import { authorizeBuild, type BuildInProject } from "../access/authorize";
import type { Principal } from "../access/principal";
import { unexpired } from "../access/share-cookie";
import type { Prisma, Project, Share } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import { hashSecret, newSecret } from "../secrets";
import type { Runtime } from "./runtime";

const opening = ({ id: projectId }: Project): Prisma.ShareWhereInput => ({
  OR: [{ build: { projectId } }, { base: { projectId } }],
});

function describeShare({ id, buildId, baseId, withSources, createdAt, expiresAt }: Share): ShareInfo {
  return {
    id,
    build: buildId,
    base: baseId,
    withSources,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
  };
}

export async function createShare(
  runtime: Runtime,
  principal: Principal,
  build: BuildInProject,
  { base, withSources, expiresAt }: NewShare,
  origin: string,
): Promise<ShareInfo & { url: string }> {
  if (base && (await authorizeBuild(runtime, principal, base, "manage")).project.teamId !== build.project.teamId)
    throw new Problem(400, "A link can only share builds of one team.");
  const secret = newSecret();
  const share = await runtime.db.share.create({
    data: { hash: hashSecret(secret), buildId: build.id, baseId: base, withSources, expiresAt },
  });
  return { ...describeShare(share), url: `${origin}/share/${secret}` };
}

export async function listShares({ db }: Runtime, project: Project): Promise<ShareInfo[]> {
  const shares = await db.share.findMany({
    where: { AND: [opening(project), unexpired()] },
    orderBy: { createdAt: "desc" },
  });
  return shares.map(describeShare);
}

export async function revokeShare({ db }: Runtime, project: Project, id: string): Promise<void> {
  const { count } = await db.share.deleteMany({ where: { id, ...opening(project) } });
  if (!count) throw notFound("such share link");
}
