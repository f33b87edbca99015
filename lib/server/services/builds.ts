import type { BuildInfo, BuildTarget } from "../../api/schemas";
import { ANALYZER_VERSION } from "../../report/types";
import type { Build, Project } from "../generated/client";
import { Problem } from "../http/problem";
import type { Runtime } from "./runtime";

export const targetsIn = ({ targets }: Pick<Build, "targets">): BuildTarget[] => targets as BuildTarget[];

export function describeBuild(build: Build, project: Project, origin: string): BuildInfo {
  const { id, status, error, commit, branch, release, label, ciUrl, bytes, gzip, initialBytes, initialGzip } = build;
  return {
    id,
    status,
    url: `${origin}/builds/${id}`,
    ...(error && { error }),
    project: project.slug,
    createdAt: build.createdAt.toISOString(),
    uploadedAt: (build.resentAt ?? build.createdAt).toISOString(),
    commit,
    branch,
    release,
    label,
    ciUrl,
    pullRequest: build.pullRequest,
    totals: bytes === null || gzip === null ? null : { bytes, gzip },
    initial: initialBytes === null || initialGzip === null ? null : { bytes: initialBytes, gzip: initialGzip },
    targets: targetsIn(build),
    isOutdated: status === "ready" && build.analyzerVersion < ANALYZER_VERSION,
  };
}

export async function deleteBuild({ db }: Runtime, { id }: Build): Promise<void> {
  const { count } = await db.build.deleteMany({ where: { id, environments: { none: {} } } });
  if (!count) throw new Problem(409, "An environment points at this build. Move or remove the environment first.");
}
