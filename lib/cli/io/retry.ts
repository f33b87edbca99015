import { setTimeout as sleep } from "node:timers/promises";
import { ApiError } from "../../api/derived/client";
import { InputError, isInputError, messageOf } from "../../util/input-error";
import { printNote } from "./output";

const WAITS_SECONDS = [1, 2, 4, 8];
const LONGEST_WAIT_SECONDS = 60;

const isPassing = (error: unknown): boolean =>
  error instanceof ApiError
    ? error.status >= 500 || error.status === 429 || error.status === 408
    : error instanceof TypeError;

/** `fetch` keeps the reason for a failure in its cause. */
const causeOf = (error: unknown): string =>
  error instanceof TypeError && error.cause ? messageOf(error.cause) || "connection refused" : messageOf(error);

/** Tries again after faults that may pass. What it finally throws is fit to show, and names `server`. */
export async function withRetries<T>(server: string, attempt: () => Promise<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (isInputError(error) || !(error instanceof ApiError || error instanceof TypeError)) throw error;
      if (!isPassing(error) || tries === WAITS_SECONDS.length) throw new InputError(`${server}: ${causeOf(error)}`);
      const seconds = Math.min(
        (error instanceof ApiError && error.retryAfterSeconds) || WAITS_SECONDS[tries],
        LONGEST_WAIT_SECONDS,
      );
      printNote(`${server}: ${causeOf(error)} – trying again in ${seconds} s`);
      await sleep(seconds * 1000);
    }
  }
}
