import type { Acceptance, RecordedAcceptance } from "../../diff/acceptance";
import type { Breach } from "../../diff/check-policy";
import type { Principal } from "../access/principal";
import type { Acceptance as AcceptanceRow, Build, Prisma } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import type { Runtime } from "./runtime";

function describeAcceptance({ id, acceptedBy, reason, createdAt, commit }: AcceptanceRow): Acceptance {
  return { id, by: acceptedBy, reason, at: createdAt.toISOString(), commit };
}

/** A message can name any request, so only the first commit of a branch that names one is taken for its merge. */
async function requestMergedBy({ db }: Runtime, build: Build): Promise<number | null> {
  const { projectId, label, branch, mergedRequest } = build;
  if (!mergedRequest) return null;
  const where = { projectId, label, branch, mergedRequest };
  const first = await db.build.findFirst({ where, orderBy: { sequence: "asc" }, select: { commit: true } });
  return first?.commit === build.commit ? mergedRequest : null;
}

/** What was accepted in a request holds for that request and for its merge. What was accepted elsewhere holds for one commit. */
async function applyingTo(runtime: Runtime, build: Build): Promise<Prisma.AcceptanceWhereInput> {
  const { projectId, label, commit, pullRequest } = build;
  const ofCommit = commit ? { commit } : { buildId: build.id };
  if (pullRequest) return { projectId, label, OR: [{ pullRequest }, { ...ofCommit, pullRequest: null }] };
  const merged = await requestMergedBy(runtime, build);
  return { projectId, label, OR: merged ? [ofCommit, { pullRequest: merged }] : [ofCommit] };
}

/** Newest first. */
export async function acceptancesFor(runtime: Runtime, build: Build): Promise<RecordedAcceptance[]> {
  const rows = await runtime.db.acceptance.findMany({
    where: await applyingTo(runtime, build),
    orderBy: { createdAt: "desc" },
  });
  return rows.map((row) => ({ ...describeAcceptance(row), breaches: JSON.parse(row.breaches) as Breach[] }));
}

/** Accepts those of a build's `failing` breaches that `chosen` names, or else all of them. */
export async function acceptBreaches(
  { db }: Runtime,
  principal: Principal,
  { id: buildId, projectId, label, commit, pullRequest }: Build,
  failing: Breach[],
  { reason, breaches: chosen }: { reason: string; breaches?: string[] },
): Promise<Acceptance> {
  if (!failing.length) throw new Problem(409, "This build fails no check, so there is nothing to accept.");
  if (chosen?.some((id) => !failing.some((breach) => breach.id === id)))
    throw new Problem(409, "This build no longer fails one of those checks. Read its summary again.");
  const user = principal.kind === "user" ? await db.user.findUnique({ where: { id: principal.userId } }) : null;
  const row = await db.acceptance.create({
    data: {
      projectId,
      buildId,
      label,
      commit,
      pullRequest,
      reason,
      acceptedBy: user?.name ?? "the admin token",
      breaches: JSON.stringify(failing.filter(({ id }) => chosen?.includes(id) ?? true)),
    },
  });
  return describeAcceptance(row);
}

export async function withdrawAcceptance(runtime: Runtime, build: Build, id: string): Promise<void> {
  const { count } = await runtime.db.acceptance.deleteMany({ where: { id, ...(await applyingTo(runtime, build)) } });
  if (!count) throw notFound("such acceptance");
}
