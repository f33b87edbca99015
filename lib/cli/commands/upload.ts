import { setTimeout as sleep } from "node:timers/promises";
import { withoutClutter } from "../../analysis/clutter";
import { createClient } from "../../api/derived/client";
import type { Summary } from "../../api/diff-schemas";
import type { BuildFields } from "../../api/schemas";
import { readBuild } from "../../node/read-build";
import { InputError } from "../../util/input-error";
import { commentOnRequest } from "../ci/comment";
import { readCiContext } from "../ci/context";
import { appendStepSummary } from "../ci/step-summary";
import { EXIT, print, printable, printJson, printNote, showProgress } from "../io/output";
import { withRetries } from "../io/retry";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { sendFiles } from "./send-files";

interface Options extends Omit<BuildFields, "ancestors">, PolicyOptions {
  target?: string;
  comment?: boolean;
  environment?: string;
  url: string;
  project: string;
  wait: boolean;
  json?: boolean;
}

const POLL_MS = 250;

/** A line for each target. A server of an earlier version knows of no targets. */
function verdictsOf({ verdict, targets }: Summary): string[] {
  return targets?.length > 1 ? targets.map((each) => `${each.name}: ${each.verdict}`) : [verdict];
}

export async function run(
  location: string,
  { url, project, wait, json, comment, environment, config, failOn, target, ...given }: Options,
): Promise<number> {
  const token = process.env.CHUNKSCOPE_TOKEN?.trim();
  if (!token) throw new InputError("Set CHUNKSCOPE_TOKEN to an upload token. They are made on the project's page.");
  if (!/^https?:$/.test(URL.parse(url)?.protocol ?? ""))
    throw new InputError(`--url must be an address like https://chunkscope.example.com, not ${url}.`);
  const policy = await readPolicy({ config, failOn });
  if (!wait && (config || failOn || target || comment || environment))
    throw new InputError("--no-wait returns before there is anything to check, comment on or deploy.");
  const { ancestors, ...detected } = readCiContext(process.env, given.commit);
  const fields = { ...detected, ...given, ancestors: ancestors.join(",") };
  const files = withoutClutter(await readBuild(location));
  if (!files.length) throw new InputError(`${location} holds no files.`);

  const client = createClient({ url, token });

  // Trying again is safe: the server makes one build of the same upload.
  let build = await withRetries(url, () => sendFiles(client, { slug: project, query: fields }, files));

  const { id } = build;
  while (wait && build.status === "queued") {
    showProgress("Analysing");
    await sleep(POLL_MS);
    build = await withRetries(url, () => client.call("GET /builds/{id}", { id }));
  }
  showProgress("");
  if (json) printJson(build);
  if (build.status === "failed") throw new InputError(`The build could not be analysed. ${build.error}`);
  if (build.status === "queued") {
    if (!json) print(build.url);
    return EXIT.done;
  }

  const summary = await withRetries(url, () =>
    client.call("POST /builds/{id}/summary", { id, query: { target }, body: policy ?? {} }),
  );
  if (!json)
    print(
      process.stdout.isTTY
        ? printable(
            [
              ...verdictsOf(summary),
              ...summary.federationFindings.map(({ message }) => message),
              summary.baseline?.reason,
              summary.compareUrl,
              build.url,
            ]
              .filter(Boolean)
              .join("\n"),
          )
        : summary.markdown,
    );
  await appendStepSummary(summary.markdown);
  if (comment) await commentOnRequest(`${project} ${build.label ?? ""}`, summary.markdown);
  if (environment && !summary.breaches.length)
    await withRetries(url, () =>
      client.call("PUT /projects/{slug}/environments/{name}", {
        slug: project,
        name: environment,
        body: { build: id },
      }),
    );
  if (environment)
    printNote(summary.breaches.length ? `${environment} was not moved.` : `${environment} now points at this build.`);
  return concludeWith(summary);
}
