// Runs the built product as its users do: as a process of its own, on loopback.
import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "../../lib/api/derived/client";
import type { BuildFile } from "../../lib/formats/build-file";
import { packArchive } from "../../lib/formats/pack";
import { readBuild } from "../../lib/node/read-build";

export const BIN = path.resolve("bin/chunkscope.cjs");
export const ADMIN_TOKEN = randomBytes(16).toString("hex");
export const OWNER = { name: "Owner", email: "owner@example.test", password: "correct horse battery" };

// The machine's own settings and CI variables must not reach the product under test.
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(CHUNKSCOPE_|GITHUB_|GITLAB_|CI_|CIRCLE|BUILDKITE|BITBUCKET_|JENKINS_|TF_BUILD$|DATABASE_URL$|PORT$|NODE_ENV$)/.test(
        name,
      ),
  ),
);

export interface ProcessOptions {
  env?: Record<string, string>;
  cwd?: string;
  bin?: string;
  input?: string;
  /** No file that the process writes can grow past this many blocks, as on a full disk. */
  fileBlocks?: number;
}

export function launch(args: string[], { env, cwd, bin = BIN, input, fileBlocks }: ProcessOptions = {}) {
  const [command, ...rest] = [
    ...(fileBlocks ? ["sh", "-c", `ulimit -f ${fileBlocks}; exec "$@"`, "sh"] : []),
    process.execPath,
    bin,
    ...args,
  ];
  const child = spawn(command, rest, {
    cwd: cwd ?? os.tmpdir(),
    env: { ...cleanEnv, ...env } as NodeJS.ProcessEnv,
  });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const)
    child[stream].setEncoding("utf8").on("data", (text) => (printed[stream] += text));
  child.stdin.end(input);
  return { child, printed, closed: once(child, "close") };
}

export async function cli(args: string[], options?: ProcessOptions) {
  const { printed, closed } = launch(args, options);
  const [status] = await closed;
  return { status, ...printed };
}

export async function cliJson(args: string[], options?: ProcessOptions) {
  const { status, stdout, stderr } = await cli([...args, "--json"], options);
  if (status !== 0) throw new Error(`exit ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

export async function until<T>(what: string, probe: () => Promise<T> | T, seconds = 90): Promise<NonNullable<T>> {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(50)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Timed out waiting for ${what}`);
}

export const tempFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), "chunkscope-test-"));

export async function archiveOf(build: string | BuildFile[]) {
  return new Response(packArchive(typeof build === "string" ? await readBuild(build) : build)).blob();
}

export async function stopProcess(child: ChildProcess, signal: NodeJS.Signals = "SIGTERM") {
  if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, "exit");
  return child.exitCode;
}

/** A process that never became ready has nobody else to stop it. */
const endWith = (child: ChildProcess) => async (error: unknown) => {
  await stopProcess(child);
  throw error;
};

export async function startServer({
  dataDir = tempFolder(),
  port = 0,
  ...options
}: ProcessOptions & { dataDir?: string; port?: number } = {}) {
  const { child, printed } = launch(["serve", "--port", String(port), "--data-dir", dataDir], {
    ...options,
    env: { CHUNKSCOPE_ADMIN_TOKEN: ADMIN_TOKEN, ...options.env },
  });
  await until("the server", () => {
    if (child.exitCode !== null) throw new Error(`The server exited: ${printed.stderr}`);
    return printed.stdout.includes("Ctrl-C");
  }).catch(endWith(child));
  const url = /running at (\S+)/.exec(printed.stdout)?.[1] ?? "";
  const { call } = createClient({ url, token: ADMIN_TOKEN });
  return {
    url,
    dataDir,
    child,
    printed,
    call,
    setupLink: /\S+\/setup\?token=\S+/.exec(printed.stdout)?.[0],
    fetch: (route: string, init: RequestInit = {}) =>
      fetch(`${url}/api/v1${route}`, { ...init, headers: { authorization: `Bearer ${ADMIN_TOKEN}`, ...init.headers } }),
    upload: async (slug: string, build: string | BuildFile[], query: Record<string, string> = {}) =>
      call("POST /projects/{slug}/builds", { slug, query: { wait: "true", ...query }, body: await archiveOf(build) }),
    stop: (signal?: NodeJS.Signals) => stopProcess(child, signal),
    async dispose() {
      await stopProcess(child);
      fs.rmSync(dataDir, { recursive: true, force: true });
    },
  };
}

export async function startWorker(env: Record<string, string>) {
  const { child, printed } = launch(["worker"], { env });
  await until("the worker", () => {
    if (child.exitCode !== null) throw new Error(`The worker exited: ${printed.stderr}`);
    return printed.stdout.includes("the worker is ready");
  }).catch(endWith(child));
  return child;
}

export type Server = Awaited<ReturnType<typeof startServer>>;

export async function createOwner(server: Server) {
  await server.call("POST /setup", {
    body: { ...OWNER, token: new URL(server.setupLink ?? "").searchParams.get("token") ?? "" },
  });
}

/** Returns the headers that make a request come from that person's browser. */
export async function signIn(server: Server, { email, password }: { email: string; password: string } = OWNER) {
  const response = await fetch(`${server.url}/api/auth/sign-in/email`, {
    method: "POST",
    headers: { "content-type": "application/json", origin: server.url },
    body: JSON.stringify({ email, password }),
  });
  if (!response.ok) throw new Error(`Sign-in failed with ${response.status}: ${await response.text()}`);
  return {
    cookie: response.headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; "),
    origin: server.url,
    authorization: "",
  };
}

export async function inviteAndSignIn(server: Server, team: string, role: "owner" | "member" | "viewer", name: string) {
  const { url } = await server.call("POST /teams/{team}/invitations", { team, body: { role } });
  const account = { name, email: `${name}@example.test`, password: OWNER.password };
  await server.call("POST /invitations/accept", {
    body: { token: new URL(url).searchParams.get("token") ?? "", account },
  });
  return signIn(server, account);
}
