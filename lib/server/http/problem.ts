import { STATUS_CODES } from "node:http";
import { isInputError } from "../../util/input-error";
import { isBucketAway, isContentGone, isDatabaseAway, isOutOfSpace } from "../outages";

/** A refusal whose message is fit to show. */
export class Problem extends Error {
  override readonly name = "Problem";

  constructor(
    readonly status: number,
    detail: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }
}

export const notFound = (what: string): Problem => new Problem(404, `There is no ${what}.`);

/** The answer that an error stands for. A fault of ours keeps its message for the log. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Error && error.name === "Problem") return error as Problem;
  if (isOutOfSpace(error))
    return new Problem(
      507,
      "The server is out of disk space, and nothing was stored. Deleting builds frees some at once.",
    );
  if (isBucketAway(error))
    return new Problem(503, "The S3 bucket cannot be used. Try again in a moment.", { "retry-after": "2" });
  if (isDatabaseAway(error))
    return new Problem(503, "The database cannot be reached. Try again in a moment.", { "retry-after": "2" });
  if (isContentGone(error))
    return new Problem(503, "A file that this upload shares with a deleted build has just gone. Send it again.", {
      "retry-after": "1",
    });
  return isInputError(error)
    ? new Problem(error.name === "LimitError" ? 413 : 400, error.message)
    : new Problem(500, "The server failed to answer. Its log has the cause.");
}

/** RFC 9457. */
export function problemResponse({ status, message, headers }: Problem): Response {
  return new Response(JSON.stringify({ type: "about:blank", title: STATUS_CODES[status], status, detail: message }), {
    status,
    headers: {
      "content-type": "application/problem+json",
      ...(status === 401 && { "www-authenticate": "Bearer" }),
      ...headers,
    },
  });
}
