import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { readConfig } from "@/lib/server/config";
import { startEmbeddedPostgres } from "@/lib/server/database/embedded-postgres";
import { disownStaleLock } from "@/lib/server/database/lock-file";
import { connectPool, openDatabase } from "@/lib/server/database/open-database";
import { outsidePostgres } from "./support/postgres";
import { startServer, tempFolder } from "./support/server";

function scratch() {
  const folder = tempFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

test("a role is told the grants that it lacks, and they are enough, with any password as compose.yaml passes it", async () => {
  const postgres = await outsidePostgres();
  const password = "ab/c#d@e%f+?=";
  const sql = await postgres.connect();
  await sql.query(
    `CREATE ROLE app LOGIN PASSWORD ${pg.escapeLiteral(password)}; REVOKE ALL ON SCHEMA public FROM PUBLIC`,
  );
  const address = `127.0.0.1:${new URL(postgres.url).port}/postgres`;
  await expect(connectPool(`postgres://app:${password}@${address}`)).rejects.toThrow("PGPASSWORD");

  const refusal = await openDatabase(`postgres://app:${encodeURIComponent(password)}@${address}`).catch(
    (error) => error,
  );
  expect(refusal).toMatchObject({ name: "InputError", message: expect.stringContaining("GRANT CREATE ON DATABASE") });
  await sql.query(refusal.message.slice(refusal.message.indexOf("GRANT")));

  const compose = fs.readFileSync("compose.yaml", "utf8");
  expect(compose).toContain("DATABASE_URL: postgres://chunkscope@postgres/chunkscope\n");
  expect(compose).toContain("PGPASSWORD: ${POSTGRES_PASSWORD");
  const server = await startServer({ env: { DATABASE_URL: `postgres://app@${address}`, PGPASSWORD: password } });
  onTestFinished(server.dispose);
  expect((await server.fetch("/health")).ok).toBe(true);
});

test("compose.yaml passes every setting through", () => {
  const sources = ["lib/server/config.ts", "lib/node/environment.ts"].map((name) => fs.readFileSync(name, "utf8"));
  const settings = sources.join().match(/CHUNKSCOPE_\w+/g) ?? [];
  expect(settings.length).toBeGreaterThan(20);
  const compose = fs.readFileSync("compose.yaml", "utf8");
  expect(settings.filter((name) => !compose.includes(` ${name}:`))).toEqual([]);
});

test("a lock file that is empty, or names another program, is got past, and a live server's is left alone", async () => {
  const folder = scratch();
  const data = `${folder}/postgres/data`;
  const lock = `${data}/postmaster.pid`;
  const first = await startEmbeddedPostgres(folder);
  const [live, { uid, gid }] = [fs.readFileSync(lock, "utf8"), fs.statSync(lock)];
  await disownStaleLock(data);
  const afterwards = fs.readFileSync(lock, "utf8");
  await first.stop();
  expect(parseInt(afterwards)).toBe(parseInt(live));

  const other = spawn("sleep", ["600"], { cwd: "/", ...(process.getuid?.() === 0 && { uid, gid }) });
  onTestFinished(() => void other.kill());
  for (const stale of [live.replace(/^\d+/, String(other.pid)), ""]) {
    fs.writeFileSync(lock, stale);
    fs.chownSync(lock, uid, gid);
    await (await startEmbeddedPostgres(folder)).stop();
  }
  expect([other.exitCode, other.signalCode]).toEqual([null, null]);
});

test("a user id without a name is told what to do", async () => {
  const userInfo = vi.spyOn(os, "userInfo").mockImplementation(() => {
    throw new Error("uv_os_get_passwd returned ENOENT");
  });
  onTestFinished(() => userInfo.mockRestore());
  await expect(startEmbeddedPostgres(scratch())).rejects.toThrow(/has no name.*DATABASE_URL/);
});

test.each([
  [
    { CHUNKSCOPE_S3_BUCKET: "b", CHUNKSCOPE_S3_ENDPOINT: "http://127.0.0.1:1" },
    "also needs CHUNKSCOPE_S3_ACCESS_KEY_ID",
  ],
  [{ CHUNKSCOPE_S3_BUCKET: "b", CHUNKSCOPE_S3_CREDENTIALS: "role" }, "must be keys or sdk"],
  [{ CHUNKSCOPE_S3_BUCKET: "b", CHUNKSCOPE_S3_CREDENTIALS: "sdk", CHUNKSCOPE_S3_ACCESS_KEY_ID: "a" }, "not both"],
  [{ CHUNKSCOPE_PASSWORDS: "off" }, "nobody could sign in"],
  [{ CHUNKSCOPE_PASSWORDS: "false" }, "must be on or off"],
  [{ CHUNKSCOPE_URL: "https://example.test/chunkscope" }, "sub-path"],
])("the settings %j are refused", (env, message) => {
  expect(() => readConfig(env, "")).toThrow(message);
});
