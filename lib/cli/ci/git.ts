// Questions to the clone in the current folder. Without git, a clone or the commit, each answers that it knows nothing.
import { spawnSync } from "node:child_process";

const PARENT_LINE = /^parent ([0-9a-f]+)$/gm;

function git(...args: string[]): string | undefined {
  const { status, stdout } = spawnSync("git", args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() || undefined : undefined;
}

export const currentBranch = (): string | undefined => git("branch", "--show-current");

/** The whole hash of a ref or a shortened hash. */
export const resolveCommit = (name: string | undefined): string | undefined =>
  name && git("rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`);

/** Read from the commit itself, since a shallow clone tells other commands that its oldest commits have no parents. */
export function readCommit(commit: string): { parents: string[]; message: string } {
  const [header, ...paragraphs] = (git("cat-file", "commit", commit) ?? "").split("\n\n");
  return { parents: [...header.matchAll(PARENT_LINE)].map(([, parent]) => parent), message: paragraphs.join("\n\n") };
}

export const mergeBase = (commit: string, others: string[]): string | undefined =>
  others.length ? git("merge-base", commit, ...others) : undefined;

/** A commit and those before it, children before their parents. */
export const commitsFrom = (commit: string, most: number, ...options: string[]): string[] =>
  git("rev-list", "--date-order", `--max-count=${most}`, commit, ...options, "--")?.split("\n") ?? [];
