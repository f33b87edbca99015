// Postgres will not start while its lock file names any live process of its user. After a container is killed, its
// small process ids are handed out again, and the file names someone else.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** A starting server creates the file a moment before it fills it. */
const FILLING_MS = 1000;
/** As in `42 (postgres) S 1 …`. */
const NAME_AND_STATE = /\((.*)\) (\w)/s;
const ZOMBIE = "Z";

const readLines = (location: string): string[] | null =>
  fs.existsSync(location) ? fs.readFileSync(location, "utf8").split("\n") : null;

/** False only where the system shows that it is not. Two servers on one folder would ruin it. */
function mayBeServerOf(pid: number, dataFolder: string): boolean {
  // There, Postgres takes only another Postgres for the lock's holder.
  if (process.platform === "win32") return true;
  if (process.platform !== "linux") {
    const { error, stdout } = spawnSync("ps", ["-p", String(pid), "-o", "comm="], { encoding: "utf8" });
    return Boolean(error) || stdout.includes("postgres");
  }
  try {
    const [, name, state] = NAME_AND_STATE.exec(fs.readFileSync(`/proc/${pid}/stat`, "utf8")) ?? [];
    if (name !== "postgres" || state === ZOMBIE) return false;
    const [its, ours] = [fs.statSync(`/proc/${pid}/cwd`), fs.statSync(dataFolder)];
    return its.dev === ours.dev && its.ino === ours.ino;
  } catch {
    return true;
  }
}

/** Lets Postgres past a lock file that no server of this folder holds. */
export async function disownStaleLock(dataFolder: string): Promise<void> {
  const location = path.join(dataFolder, "postmaster.pid");
  let lines = readLines(location);
  if (lines && !Number(lines[0])) lines = await sleep(FILLING_MS).then(() => readLines(location));
  if (!lines) return;
  const pid = Math.abs(Number(lines[0]));
  // A power cut or a full disk leaves it empty.
  if (!pid) return fs.rmSync(location, { force: true });
  if (mayBeServerOf(pid, dataFolder)) return;
  // Postgres knows that its parent is no server. With the rest of the file, it still checks for the old one's children.
  fs.writeFileSync(location, [process.pid, ...lines.slice(1)].join("\n"));
}
