import { setTimeout as sleep } from "node:timers/promises";
import { ApiError } from "../../api/derived/client";
import { InputError, isInputError, messageOf } from "../../util/input-error";
import { printNote } from "./output";

const WAITS_SECONDS = [1, 2, 4, 8, 10];
const LONGEST_ASKED_WAIT_SECONDS = 60;
/** What a server, or the proxy before it, answers while it restarts or is busy. */
const AWAY_STATUSES = [408, 429, 502, 503, 504];
/** Cloudflare's, for a server that it cannot reach. */
const isOriginAway = (status: number): boolean => status >= 520 && status <= 524;
/** Another failure of the server may be chance, but is unlikely to pass with time. */
const MOST_TRIES_AFTER_FAILURE = 4;
const CERTIFICATE_FAULT = /CERT|SIGNATURE|^ERR_SSL_/;

const codeOf = (error: TypeError): string => (error.cause as NodeJS.ErrnoException | undefined)?.code ?? "";

function mayPass(error: ApiError | TypeError, tries: number): boolean {
  // With no code, `fetch` refused the request itself, as it does a token with a line break.
  if (error instanceof TypeError) return codeOf(error) !== "" && !CERTIFICATE_FAULT.test(codeOf(error));
  if (AWAY_STATUSES.includes(error.status) || isOriginAway(error.status)) return true;
  return error.status >= 500 && tries < MOST_TRIES_AFTER_FAILURE;
}

/** `fetch` keeps the reason for a failure in its cause. */
const causeOf = (error: Error): string =>
  error instanceof TypeError && error.cause ? messageOf(error.cause) || "connection refused" : error.message;

/**
 * Tries again after faults that may pass, until they have lasted `patienceSeconds`. What it finally throws is fit to
 * show, and names `server`.
 */
export async function withRetries<T>(server: string, patienceSeconds: number, attempt: () => Promise<T>): Promise<T> {
  let firstFailure: number | undefined;
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (isInputError(error) || !(error instanceof ApiError || error instanceof TypeError)) throw error;
      const fault = `${server}: ${causeOf(error)}`;
      if (!mayPass(error, tries)) throw new InputError(fault);
      firstFailure ??= Date.now();
      const secondsLeft = patienceSeconds - (Date.now() - firstFailure) / 1000;
      if (secondsLeft <= 0) throw new InputError(`${fault} – gave up after ${patienceSeconds} s`);

      // The server may ask for a longer wait than ours, but a shorter one would only use up tries.
      const asked = Math.min((error instanceof ApiError && error.retryAfterSeconds) || 0, LONGEST_ASKED_WAIT_SECONDS);
      const ours = Math.min(WAITS_SECONDS[Math.min(tries, WAITS_SECONDS.length) - 1], Math.ceil(secondsLeft));
      const seconds = Math.max(asked, ours);
      printNote(`${fault} – trying again in ${seconds} s`);
      await sleep(seconds * 1000);
    }
  }
}
