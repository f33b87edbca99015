import { execFileSync } from "node:child_process";
import { scratchFolder } from "../../scripts/sample-apps";

let clock = 1_700_000_000;

/** A git repository on main. Each commit is newer than the last, in whichever clone. */
export function repository(cloneArgs?: string[]) {
  const cwd = scratchFolder("git");
  const git = (...args: string[]) => {
    const date = `${(clock += 60)} +0000`;
    const settings = ["user.name=Test", "user.email=test@example.test", "commit.gpgsign=false"];
    return execFileSync("git", [...settings.flatMap((each) => ["-c", each]), ...args], {
      cwd,
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date },
    }).trim();
  };
  git(...(cloneArgs ? ["clone", "-q", ...cloneArgs, "."] : ["init", "-qb", "main"]));
  const head = () => git("rev-parse", "HEAD");
  return {
    cwd,
    git,
    head,
    commit: (message = "change") => (git("commit", "--allow-empty", "-qm", message), head()),
    merge: (other: string, message = "Merge") => (git("merge", "-q", "--no-ff", "-m", message, other), head()),
  };
}
