// How the command behaves when the server, or what stands before it, does not.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { ApiError, type Client } from "@/lib/api/derived/client";
import { awaitReport } from "@/lib/cli/commands/upload/await-report";
import { withFilesOnDisk } from "@/lib/cli/commands/upload/files-on-disk";
import { sendFiles } from "@/lib/cli/commands/upload/send-files";
import { withRetries } from "@/lib/cli/io/retry";
import { runExclusively } from "@/lib/server/database/advisory-lock";
import { openDatabase } from "@/lib/server/database/open-database";
import { LOCK_PREFIX } from "@/lib/server/services/analysis";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { filesOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { ADMIN_TOKEN, archiveOf, cli, startServer } from "./support/server";

// In this process a pause only moves the clock.
vi.mock("node:timers/promises", async (original) => {
  const timers = await original<typeof import("node:timers/promises")>();
  const setTimeout = async (ms: number) =>
    vi.isFakeTimers() ? void vi.setSystemTime(Date.now() + ms) : timers.setTimeout(ms);
  return { ...timers, setTimeout };
});
function skipPauses() {
  vi.useFakeTimers({ toFake: ["Date"] });
  const quiet = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => (vi.useRealTimers(), quiet.mockRestore()));
}

const build = writeFiles(scratchFolder("dist"), { "app.js": "a();" });
const upload = (url: string, ...flags: string[]) =>
  cli(["upload", build, "--url", url, "--project", "shop", "--branch", "main", ...flags], {
    env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN },
  });
const failedFetch = (code: string) =>
  new TypeError("fetch failed", { cause: Object.assign(new Error(code), { code }) });

test.each([new ApiError(503, "Starting", 2), new ApiError(502, "Bad gateway"), failedFetch("ECONNREFUSED")])(
  "by default it outlasts two minutes of %s, but not ten",
  async (fault) => {
    const patience = Number(/--patience[^]*?\(default:\s+(\d+)\)/.exec((await cli(["upload", "--help"])).stdout)?.[1]);
    skipPauses();
    const awayFor = (seconds: number) => {
      const back = Date.now() + seconds * 1000;
      return withRetries("server", patience, async () => (Date.now() < back ? Promise.reject(fault) : "done"));
    };
    expect(await awayFor(130)).toBe("done");
    await expect(awayFor(600)).rejects.toThrow(/^server: .* gave up after/);
  },
);

test.each([
  [new ApiError(401, "No token"), 1],
  [failedFetch("DEPTH_ZERO_SELF_SIGNED_CERT"), 1],
  [new ApiError(500, "Failed"), 4],
])("%s will not pass with time", async (fault, tries) => {
  skipPauses();
  const attempt = vi.fn(() => Promise.reject(fault));
  await expect(withRetries("server", 180, attempt)).rejects.toThrow("server: ");
  expect(attempt).toHaveBeenCalledTimes(tries);
});

test("it gives up when no worker takes its build, and a busy worker counts as one", async () => {
  const postgres = await outsidePostgres();
  const server = await startServer({ env: { DATABASE_URL: postgres.url, CHUNKSCOPE_THREADS: "0" } });
  const database = await openDatabase(postgres.url);
  onTestFinished(async () => void (await Promise.all([server.dispose(), database.close()])));
  await server.call("POST /projects", { body: { slug: "shop" } });
  expect(await upload(server.url, "--patience=1")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/stored at http.*no worker took it in 1 s.*chunkscope worker/),
  });

  const [{ id }] = (await server.call("GET /projects/{slug}/builds", { slug: "shop" })).items;
  await runExclusively(database.pool, LOCK_PREFIX + id, async () => {
    const queued = await server.call("GET /builds/{id}", { id });
    skipPauses();
    const done = Date.now() + 600_000;
    const readAgain = async () => (Date.now() < done ? queued : { ...queued, status: "ready" as const });
    expect((await awaitReport(queued, readAgain, 1)).status).toBe("ready");
  });
});

test.each<[number, http.OutgoingHttpHeaders, RegExp]>([
  [413, {}, /too large.*client_max_body_size/],
  [405, {}, /refused a POST request.*proxy_pass/],
  [
    301,
    { location: "https://127.0.0.1:1/api/v1/projects" },
    /redirects to https:\/\/127\.0\.0\.1:1\. Give that address/,
  ],
  [302, { location: "/login?next=x" }, /\/login\. If a proxy asks for sign-in/],
  [200, {}, /not Chunkscope's/],
])("a proxy's bare %i says what to change", async (status, headers, advice) => {
  const proxy = http.createServer((request, response) => {
    if (status === 413 && request.url?.endsWith("/contents"))
      response.writeHead(200, { "content-type": "application/json" }).end('{"missing":[]}');
    else response.writeHead(status, { "content-type": "text/html", ...headers }).end("<html></html>");
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const result = await upload(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(advice) });
});

test("files are read only as fast as the network takes them", async () => {
  const content = randomBytes(2 ** 20);
  let reads = 0;
  const read = async () => (reads++, content);
  const files = Array.from({ length: 500 }, (_, index) => ({
    path: `${index}.bin`,
    size: content.length,
    hash: "h",
    read,
  }));
  const call = async (key: string, { body }: { body: ReadableStream }) => {
    if (key.endsWith("/contents")) return { missing: ["h"] };
    await body.getReader().read();
    await sleep(300);
  };
  await sendFiles({ call } as unknown as Client, { slug: "shop" }, files);
  expect(reads).toBeGreaterThan(0);
  expect(reads).toBeLessThan(20);
});

test("an archive is sent from disk, and a cut one is named", async () => {
  const archive = Buffer.from(await (await archiveOf(filesOf({ "a/app.js": "a();" }))).arrayBuffer());
  const folder = writeFiles(scratchFolder("archive"), { "whole.tgz": archive, "cut.tgz": archive.subarray(0, 40) });
  const [file] = await withFilesOnDisk(`${folder}/whole.tgz`, async (files) => {
    expect([files[0].path, String(await files[0].read())]).toEqual(["a/app.js", "a();"]);
    return files;
  });
  await expect(file.read()).rejects.toThrow("does not exist");
  await expect(withFilesOnDisk(`${folder}/cut.tgz`, async () => {})).rejects.toThrow(/cut\.tgz is damaged/);
  expect(fs.readdirSync(folder)).toHaveLength(2);
});
