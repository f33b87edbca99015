import { ApiError } from "../../api/derived/client";
import { InputError, isInputError } from "../../util/input-error";
import { printNote } from "../io/output";
import { withRetries } from "../io/retry";

/** The comments of one pull or merge request, as its host's REST API has them. */
interface Thread {
  host: string;
  headers: Record<string, string>;
  listUrl: string;
  updateUrl(id: number): string;
  updateMethod: "PATCH" | "PUT";
  longestBody: number;
}

const PAGE_SIZE = 100;
const MOST_PAGES = 100;
/** A comment is not worth holding a job up for. */
const PATIENCE_SECONDS = 15;

/** Each host's own CI sets the variables that name the repository. On another system, the job sets them. */
function threadOf(env: NodeJS.ProcessEnv, pullRequest: number | undefined): Thread {
  if (!pullRequest) throw new InputError("this run belongs to no pull or merge request. Name one with --pull-request.");
  const isGitHub = Boolean(env.GITHUB_REPOSITORY) && !env.GITLAB_CI;
  if (!isGitHub && !env.CI_API_V4_URL)
    throw new InputError(
      "comments go to GitHub or GitLab. Set GITHUB_REPOSITORY and GITHUB_TOKEN, or CI_API_V4_URL, CI_PROJECT_ID and GITLAB_TOKEN.",
    );
  const variable = isGitHub ? "GITHUB_TOKEN" : "GITLAB_TOKEN";
  const token = env[variable];
  if (!token) throw new InputError(`${variable} is not set.`);
  if (isGitHub) {
    const issues = `${env.GITHUB_API_URL ?? "https://api.github.com"}/repos/${env.GITHUB_REPOSITORY}/issues`;
    const headers = {
      authorization: `Bearer ${token}`,
      accept: "application/vnd.github+json",
      "x-github-api-version": "2022-11-28",
    };
    return {
      host: "GitHub",
      headers,
      listUrl: `${issues}/${pullRequest}/comments`,
      updateUrl: (id) => `${issues}/comments/${id}`,
      updateMethod: "PATCH",
      longestBody: 65_536,
    };
  }
  const notes = `${env.CI_API_V4_URL}/projects/${env.CI_MERGE_REQUEST_PROJECT_ID ?? env.CI_PROJECT_ID}/merge_requests/${pullRequest}/notes`;
  return {
    host: "GitLab",
    headers: { "private-token": token },
    listUrl: notes,
    updateUrl: (id) => `${notes}/${id}`,
    updateMethod: "PUT",
    longestBody: 1_000_000,
  };
}

async function send(thread: Thread, method: string, url: string, body?: string): Promise<unknown> {
  const headers = { ...thread.headers, "content-type": "application/json", "user-agent": "chunkscope" };
  const response = await fetch(url, { method, headers, body: body && JSON.stringify({ body }), redirect: "error" });
  const answer: unknown = await response.json().catch(() => null);
  if (response.ok) return answer;
  const wait = Number(response.headers.get("retry-after")) || null;
  const message = (answer as { message?: unknown } | null)?.message ?? response.statusText;
  // GitHub reports its secondary rate limit as 403 with a wait.
  throw new ApiError(
    wait ? 429 : response.status,
    `${typeof message === "string" ? message : JSON.stringify(message)} (status ${response.status})`,
    wait,
  );
}

async function findComment(thread: Thread, marker: string): Promise<number | undefined> {
  for (let page = 1; page <= MOST_PAGES; page++) {
    const comments = (await send(thread, "GET", `${thread.listUrl}?per_page=${PAGE_SIZE}&page=${page}`)) as {
      id: number;
      body?: string;
    }[];
    // A reply that quotes ours has the marker too, but not at its start.
    const ours = comments.find(({ body }) => body?.startsWith(marker));
    if (ours || comments.length < PAGE_SIZE) return ours?.id;
  }
  return undefined;
}

/** Keeps one comment per `subject` up to date. A comment that cannot be posted, as from a fork, fails no build. */
export async function commentOnRequest(
  pullRequest: number | undefined,
  subject: string,
  markdown: string,
): Promise<void> {
  try {
    const thread = threadOf(process.env, pullRequest);
    const marker = `<!-- chunkscope ${encodeURIComponent(subject)} -->`;
    const whole = `${marker}\n${markdown}`;
    const body =
      whole.length <= thread.longestBody
        ? whole
        : `${whole.slice(0, whole.lastIndexOf("\n", thread.longestBody - 20))}\n\n(cut short)`;
    // Looking again on each try means that a post whose answer was lost is not made twice.
    await withRetries(thread.host, PATIENCE_SECONDS, async () => {
      const id = await findComment(thread, marker);
      await (id === undefined
        ? send(thread, "POST", thread.listUrl, body)
        : send(thread, thread.updateMethod, thread.updateUrl(id), body));
    });
  } catch (error) {
    if (!isInputError(error)) throw error;
    printNote(`No comment was posted: ${error.message}`);
  }
}
