import { GitBranch, GitCommitHorizontal, GitPullRequest, Tag } from "lucide-react";
import type { ReactNode } from "react";
import type { BuildInfo } from "@/lib/api/schemas";
import { Badge } from "../ui/marks";

/** What identifies a stored build, besides its name. */
export function BuildBadges({ info: { release, commit, branch, label, pullRequest } }: { info: BuildInfo }): ReactNode {
  return (
    <>
      {release && (
        <Badge tone="accent" icon={<Tag aria-hidden />}>
          release
        </Badge>
      )}
      {branch && (release ?? commit) && <Badge icon={<GitBranch aria-hidden />}>{branch}</Badge>}
      {release && commit && <Badge icon={<GitCommitHorizontal aria-hidden />}>{commit.slice(0, 7)}</Badge>}
      {pullRequest && <Badge icon={<GitPullRequest aria-hidden />}>{pullRequest}</Badge>}
      {label && <Badge>{label}</Badge>}
    </>
  );
}
