import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { BuildFields, Lineage } from "../../api/schemas";
import type { Policy } from "../../diff/policy";
import { InputError } from "../../util/input-error";
import { compareText } from "../../util/paths";
import { authorizeBuild, type BuildInProject } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Build, Prisma, Project } from "../generated/client";
import { notFound } from "../http/problem";
import type { ReceivedFile } from "../storage/spool";
import type { Runtime } from "./runtime";

const FIRST_POLL_MS = 25;
const SLOWEST_POLL_MS = 500;

function fingerprintOf(files: readonly ReceivedFile[], { commit, branch, release, label }: BuildFields): string {
  const contents = files.toSorted((a, b) => compareText(a.path, b.path)).map(({ path, hash }) => [path, hash]);
  return createHash("sha256")
    .update(JSON.stringify([commit, branch, release, label, contents]))
    .digest("hex");
}

type LineageColumns = Pick<Build, keyof Lineage | "takesAnyAncestor">;

function columnsOf({ pullRequest, ancestors, baseBranch, forkPoint, mergedRequest }: Lineage): LineageColumns {
  return {
    pullRequest: pullRequest ?? null,
    ancestors: ancestors?.split(",") ?? [],
    baseBranch: baseBranch ?? null,
    forkPoint: forkPoint ?? null,
    mergedRequest: mergedRequest ?? null,
    takesAnyAncestor: false,
  };
}

/** Before a build takes another upload's request. A request from main to a release branch must not take it out of main. */
async function rememberPush(db: Prisma.TransactionClient, build: Prisma.BuildWhereInput): Promise<void> {
  await db.build.updateMany({ where: { ...build, pullRequest: null }, data: { wasPushed: true } });
}

/**
 * Commits a build, its files and its job together. The same files with the same commit, branch, release and label give
 * the same build, which takes the newest upload's request, ancestors and age.
 */
export async function createBuild(
  runtime: Runtime,
  principal: Principal,
  project: Project,
  files: readonly ReceivedFile[],
  fields: BuildFields,
): Promise<Build> {
  if (!files.length) throw new InputError("The upload holds no files.");
  const identity = { projectId: project.id, fingerprint: fingerprintOf(files, fields) };
  const build = await runtime.db.$transaction(async (transaction) => {
    const [created] = await transaction.build.createManyAndReturn({
      data: {
        ...fields,
        ...columnsOf(fields),
        sentBy: principal.kind === "token" ? [principal.token.id] : [],
        ...identity,
      },
      skipDuplicates: true,
    });
    if (!created) {
      await rememberPush(transaction, identity);
      return transaction.build.update({
        where: { projectId_fingerprint: identity },
        data: { ...columnsOf(fields), ciUrl: fields.ciUrl, resentAt: new Date() },
      });
    }
    await transaction.$executeRaw`
      INSERT INTO "UploadedFile" ("buildId", "teamId", "path", "hash")
      SELECT ${created.id}, ${project.teamId}, * FROM unnest(${files.map((file) => file.path)}::text[], ${files.map((file) => file.hash)}::text[])`;
    await runtime.queue.add("analyze", created.id, transaction);
    return created;
  });
  if (principal.kind === "token" && !build.sentBy.includes(principal.token.id))
    await runtime.db.build.update({ where: { id: build.id }, data: { sentBy: { push: principal.token.id } } });
  runtime.queue.wake();
  return retryBuild(runtime, build);
}

/** Records what a CI job holds a build to, so that the build's page shows what the job saw. */
export async function keepJob(
  runtime: Runtime,
  principal: Principal,
  { id }: Build,
  lineage: Lineage,
  rules: Policy,
): Promise<BuildInProject> {
  await authorizeBuild(runtime, principal, id, "upload");
  await rememberPush(runtime.db, { id });
  return runtime.db.build.update({ where: { id }, data: { ...columnsOf(lineage), rules }, include: { project: true } });
}

/** Queues a failed build again; any other is returned as it is. */
export async function retryBuild({ db, queue }: Runtime, build: Build): Promise<Build> {
  if (build.status !== "failed") return build;
  const queued = await db.build.update({
    where: { id: build.id },
    data: { status: "queued", error: null, attempts: 0 },
  });
  await queue.add("analyze", build.id);
  queue.wake();
  return queued;
}

/** Polls, because the analysis may be running in another process. */
export async function waitForBuild({ db }: Runtime, build: Build, signal: AbortSignal): Promise<Build> {
  let current: Build | null = build;
  for (
    let delay = FIRST_POLL_MS;
    current?.status === "queued" && !signal.aborted;
    delay = Math.min(delay * 1.2, SLOWEST_POLL_MS)
  ) {
    await sleep(delay);
    current = await db.build.findUnique({ where: { id: build.id } });
  }
  if (!current) throw notFound("such build");
  return current;
}
