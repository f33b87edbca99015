// A request from a fork may call its own branch main. Its builds are no part of the project's main.
import type { Build, Prisma, Project } from "../generated/client";

/** It was uploaded for a push, whether or not a request from its branch has sent it again since. */
export const isPushed = ({ pullRequest, wasPushed }: Pick<Build, "pullRequest" | "wasPushed">): boolean =>
  pullRequest === null || wasPushed;

/** `isPushed` in SQL. */
export const IS_PUSHED = `("pullRequest" IS NULL OR "wasPushed")`;

/** The builds that make a branch's history. Any other branch than the default is mostly built by its request. */
export function onBranch(project: Project, branch: string | null): Prisma.BuildWhereInput {
  const ready = { projectId: project.id, status: "ready", branch } as const;
  return branch === project.defaultBranch ? { ...ready, OR: [{ pullRequest: null }, { wasPushed: true }] } : ready;
}

export const onDefaultBranch = (project: Project): Prisma.BuildWhereInput => onBranch(project, project.defaultBranch);

/** The ready builds that are in some branch's history, which is all but those of a fork's main. */
export function onAnyBranch(project: Project): Prisma.BuildWhereInput {
  const elsewhere = [{ branch: null }, { branch: { not: project.defaultBranch } }];
  return { projectId: project.id, status: "ready", OR: [...elsewhere, onDefaultBranch(project)] };
}
