import { withoutClutter } from "../../analysis/clutter";
import { ApiError, createClient } from "../../api/derived/client";
import type { Summary } from "../../api/diff-schemas";
import { InputError } from "../../util/input-error";
import { parseWebAddress } from "../../util/web-address";
import { commentOnRequest } from "../ci/comment";
import { type CiFlags, readCiContext } from "../ci/context";
import { appendStepSummary } from "../ci/step-summary";
import { EXIT, oneLine, print, printable, printJson, printNote } from "../io/output";
import { withRetries } from "../io/retry";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { awaitReport } from "./upload/await-report";
import { withFilesOnDisk } from "./upload/files-on-disk";
import { hashFiles, sendFiles } from "./upload/send-files";
import { fetchThroughProxy } from "./upload/through-proxy";

interface Options extends CiFlags, PolicyOptions {
  label?: string;
  target?: string;
  comment?: boolean;
  environment?: string;
  url: string;
  project: string;
  wait: boolean;
  patience: number;
  json?: boolean;
}

const UNAUTHORIZED = 401;
const NO_BRANCH =
  "No branch was found in CI's variables or in git. The build is stored without one, so it is in no branch's history. Name it with --branch.";

function summaryText({ verdict, targets, federationFindings, baseline, compareUrl }: Summary, url: string): string {
  // A server of an earlier version knows of no targets.
  const verdicts = targets?.length > 1 ? targets.map((each) => `${each.name}: ${each.verdict}`) : [verdict];
  const lines = [...verdicts, ...federationFindings.map(({ message }) => message), baseline?.reason, compareUrl, url];
  return printable(lines.filter(Boolean).join("\n"));
}

/** The server's own words for this are about headers, which the command's user never sees. */
function explainBadToken(error: unknown): never {
  if (!(error instanceof ApiError) || error.status !== UNAUTHORIZED) throw error;
  throw new InputError(
    "CHUNKSCOPE_TOKEN is not a valid token on this server. Make a new one in the project's settings.",
  );
}

function conclude(summary: Summary): number {
  for (const { message, acceptance } of summary.accepted ?? [])
    printNote(oneLine(`Accepted by ${acceptance.by} (${acceptance.reason}): ${message}`));
  const status = concludeWith(summary);
  if (summary.breaches.length && summary.acceptUrl)
    printNote(`If this is intended, a member can accept it at ${summary.acceptUrl} and run the job again.`);
  return status;
}

export async function run(location: string, options: Options): Promise<number> {
  const { url, project: slug, wait, json, comment, environment, config, failOn, target, label, patience } = options;
  const token = process.env.CHUNKSCOPE_TOKEN?.trim();
  if (!token) throw new InputError("Set CHUNKSCOPE_TOKEN to an upload token. They are made on the project's page.");
  if (!parseWebAddress(url))
    throw new InputError(`--url must be an address like https://chunkscope.example.com, not ${url}.`);
  const policy = await readPolicy({ config, failOn });
  if (!wait && (config || failOn || target || comment || environment))
    throw new InputError("--no-wait returns before there is anything to check, comment on or deploy.");

  const { commit, branch, release, ciUrl, ancestors, ...request } = readCiContext(process.env, options);
  if (options.baseBranch && !request.pullRequest)
    printNote("--base-branch is ignored, as this run belongs to no pull or merge request.");
  if (!branch && !release) printNote(NO_BRANCH);
  const lineage = { ...request, ancestors: ancestors.join(",") };

  const client = createClient({ url, token, fetch: fetchThroughProxy(url) });
  const patiently = <T>(attempt: () => Promise<T>): Promise<T> =>
    withRetries(url, patience, () => attempt().catch(explainBadToken));

  let build = await withFilesOnDisk(location, async (found) => {
    const files = await hashFiles(withoutClutter(found));
    if (!files.length) throw new InputError(`${location} holds no files.`);
    const query = { commit, branch, release, label, ciUrl, ...lineage };
    // Trying again is safe: the server makes one build of the same upload.
    return patiently(() => sendFiles(client, { slug, query }, files));
  });

  const { id } = build;
  if (wait) build = await awaitReport(build, () => patiently(() => client.call("GET /builds/{id}", { id })), patience);
  if (json) printJson(build);
  if (build.status === "failed") throw new InputError(`The build could not be analysed. ${build.error}`);
  if (!wait) {
    if (!json) print(build.url);
    return EXIT.done;
  }

  // The lineage goes again, since another job may have sent the same build meanwhile: that of the branch's push, say.
  const summary = await patiently(() =>
    client.call("POST /builds/{id}/summary", { id, query: { target, keep: "true", ...lineage }, body: policy ?? {} }),
  );
  if (!json) print(process.stdout.isTTY ? summaryText(summary, build.url) : summary.markdown);
  await appendStepSummary(summary.markdown);
  if (comment) await commentOnRequest(request.pullRequest, `${slug} ${build.label ?? ""}`, summary.markdown);
  if (environment && !summary.breaches.length)
    await patiently(() =>
      client.call("PUT /projects/{slug}/environments/{name}", { slug, name: environment, body: { build: id } }),
    );
  if (environment)
    printNote(summary.breaches.length ? `${environment} was not moved.` : `${environment} now points at this build.`);

  return conclude(summary);
}
