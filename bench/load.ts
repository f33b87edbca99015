import { openAsBlob } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { unpackArchive } from "../lib/formats/archive";
import { fileInMemory } from "../lib/formats/build-file";
import { runningPostgresUrl } from "../lib/server/database/embedded-postgres";
import { archiveOf, type Server, startServer } from "../test/support/server";
import { median, p95, printRatio, timeOf } from "./measure";

const [CLIENTS, UPLOADS] = [20, 200];
const PAUSE_MS = 20;

/** Times each group of routes in turn, for as long as `goesOn`. */
async function sample(server: Server, groups: string[][], goesOn: (round: number) => boolean): Promise<number[][]> {
  const times = groups.map((): number[] => []);
  const read = async (route: string): Promise<void> => {
    const response = await server.fetch(route);
    if (!response.ok) throw new Error(`${route} answered ${response.status}`);
    await response.arrayBuffer();
  };
  for (let round = 0; goesOn(round); round++) {
    for (const [index, routes] of groups.entries())
      times[index].push(await timeOf(() => Promise.all(routes.map(read))));
    await sleep(PAUSE_MS);
  }
  return times;
}

async function uploadsUnderLoad(server: Server): Promise<void> {
  const slug = "busy";
  await server.call("POST /projects", { body: { slug } });
  const files = await unpackArchive(await openAsBlob("public/sample/shop-v1.tgz"), "the sample");
  const archives: Blob[] = [];
  for (let index = 0; index < UPLOADS; index++)
    archives.push(await archiveOf([...files, fileInMemory("version.js", Buffer.from(`version=${index};`))]));
  const { id } = await server.upload(slug, files);
  for (let index = 0; index < 50; index++) await server.upload(slug, [fileInMemory("a.js", Buffer.from(`a=${index}`))]);
  const groups = [[`/projects/${slug}/builds`], [`/builds/${id}/report`]];
  await sample(server, groups, (round) => round < 50);
  const idle = await sample(server, groups, (round) => round < 150);

  let [ready, isBusy] = [0, true];
  const busy = sample(server, groups, () => isBusy);
  const client = async (): Promise<void> => {
    for (let body; (body = archives.pop());)
      if (
        (await server.call("POST /projects/{slug}/builds", { slug, query: { wait: "true" }, body })).status === "ready"
      )
        ready++;
  };
  const ms = await timeOf(() => Promise.all(Array.from({ length: CLIENTS }, client)).finally(() => (isBusy = false)));
  const { items } = await server.call("GET /projects/{slug}/builds", { slug, query: { limit: 500, status: "ready" } });
  console.log(
    `  ${ready} of ${UPLOADS} uploads from ${CLIENTS} clients ready, and ${items.length - 51} listed, in ${(ms / 1000).toFixed(1)} s`,
  );
  for (const [index, name] of ["build list", "report"].entries())
    printRatio(`${name} p95, busy beside idle`, p95((await busy)[index]), p95(idle[index]), "ms");
}

async function longHistory(server: Server): Promise<void> {
  const sql = new pg.Client((await runningPostgresUrl(server.dataDir)) ?? "");
  await sql.connect();
  const counts = [10_000, 100];
  for (const count of counts) {
    await server.call("POST /projects", { body: { slug: `p${count}` } });
    await sql.query(
      `INSERT INTO "Build" ("id", "status", "fingerprint", "commit", "branch", "bytes", "gzip", "projectId")
       SELECT "slug" || '-' || n, 'ready', n, md5(n::text), 'main', n, n, "id" FROM "Project", generate_series(1, $1) n WHERE "slug" = $2`,
      [count, `p${count}`],
    );
  }
  await sql.query("ANALYZE");
  await sql.end();
  const groups = counts.map((count) => ["", "/builds", "/history"].map((part) => `/projects/p${count}${part}`));
  const [long, short] = await sample(server, groups, (round) => round < 60);
  printRatio("a project's page and history, 10,000 builds beside 100", median(long), median(short), "ms");
}

export async function run(): Promise<void> {
  const server = await startServer({ env: { CHUNKSCOPE_MAX_REQUESTS_PER_MINUTE: "1000000" } });
  try {
    await uploadsUnderLoad(server);
    await longHistory(server);
  } finally {
    await server.dispose();
  }
}
