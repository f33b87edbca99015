import { setTimeout as sleep } from "node:timers/promises";
import type { BuildInfo, BuildWithPermissions } from "../../../api/schemas";
import { InputError } from "../../../util/input-error";
import { showProgress } from "../../io/output";

const FIRST_POLL_MS = 100;
const SLOWEST_POLL_MS = 2000;
const LONGEST_WAIT_MINUTES = 60;

/** Waits while workers are busy with this build or with others, but only `patienceSeconds` while none is. */
export async function awaitReport(
  stored: BuildInfo,
  readAgain: () => Promise<BuildWithPermissions>,
  patienceSeconds: number,
): Promise<BuildInfo> {
  const giveUp = (why: string): Error => new InputError(`The build is stored at ${stored.url}, but ${why}`);
  const deadline = Date.now() + LONGEST_WAIT_MINUTES * 60_000;
  let build = stored;
  // Added up from the pauses, so that the time for which the server was away does not count.
  let unattendedMs = 0;
  for (let pause = FIRST_POLL_MS; build.status === "queued"; pause = Math.min(pause * 1.2, SLOWEST_POLL_MS)) {
    if (unattendedMs >= patienceSeconds * 1000)
      throw giveUp(
        `no worker took it in ${patienceSeconds} s, so nothing was checked. Start \`chunkscope worker\`, or run the server with CHUNKSCOPE_THREADS above 0. If one is running, its log says what it cannot reach.`,
      );
    if (Date.now() > deadline)
      throw giveUp(`it was not analysed in ${LONGEST_WAIT_MINUTES} minutes, so nothing was checked.`);
    await sleep(pause);
    const latest = await readAgain();
    unattendedMs = latest.isUnattended ? unattendedMs + pause : 0;
    showProgress(latest.isUnattended ? "Waiting for a worker" : "Analysing");
    build = latest;
  }
  showProgress("");
  return build;
}
