import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { InputError, isInputError, messageOf } from "../../util/input-error";
import { Cluster, type PostgresProcess } from "./cluster";

// Whoever holds this advisory lock owns the data folder. Unlike a pid file, it cannot outlive its holder.
const OWNER_LOCK = 0x63686b73;
const STARTING_OR_STOPPING = "57P03";
const RETRY_MS = 40;
const RESTART_MS = 1000;

export interface EmbeddedPostgres {
  url: string;
  stop(): Promise<void>;
}

/** The address of the Postgres that a running server has started in this folder, if one has. */
export async function runningPostgresUrl(dataDir: string): Promise<string | null> {
  if (!fs.existsSync(path.join(dataDir, "postgres/data"))) return null;
  const cluster = openCluster(dataDir);
  const client = await connectToLastServer(cluster);
  await client?.end();
  return client && cluster.urlAt(client.port);
}

/** Starts a real Postgres on loopback with its files in `dataDir`, and starts it again if it dies. */
export async function startEmbeddedPostgres(
  dataDir: string,
  onTrouble: (message: string) => void = () => {},
): Promise<EmbeddedPostgres> {
  const cluster = openCluster(dataDir);
  await cluster.initialise();
  await stopOrphan(cluster, dataDir);
  await cluster.disownStaleLock();

  const port = await freePort();
  const url = cluster.urlAt(port);
  let isStopping = false;
  let server = cluster.start(port);
  let owner = await takeOwnership(url, server);

  const supervise = async (): Promise<void> => {
    while (!isStopping) {
      await new Promise((resolve) => owner.once("end", resolve));
      while (!isStopping) {
        try {
          if (hasEnded(server)) server = cluster.start(port);
          owner = await takeOwnership(url, server);
          break;
        } catch (error) {
          onTrouble(messageOf(error));
          await sleep(RESTART_MS);
        }
      }
    }
  };
  void supervise();

  return {
    url,
    async stop() {
      isStopping = true;
      await owner.end();
      await cluster.stop();
    },
  };
}

function openCluster(dataDir: string): Cluster {
  try {
    fs.mkdirSync(dataDir, { recursive: true });
    return new Cluster(path.resolve(dataDir));
  } catch (error) {
    if (isInputError(error)) throw error;
    throw new InputError(
      `The data folder ${dataDir} cannot be used (${messageOf(error)}). Choose another with --data-dir.`,
    );
  }
}

const hasEnded = ({ child }: PostgresProcess): boolean => child.exitCode !== null || child.signalCode !== null;

async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 });
  // A lost connection also emits "end", which is what is listened for.
  client.on("error", () => {});
  await client.connect();
  return client;
}

async function tryOwnerLock(client: pg.Client): Promise<boolean> {
  return (await client.query<{ taken: boolean }>("SELECT pg_try_advisory_lock($1) AS taken", [OWNER_LOCK])).rows[0]
    .taken;
}

function stoppedError(server: PostgresProcess): InputError {
  const log = server.log();
  const cure = log.includes("postmaster.pid")
    ? "\nA Postgres that does not answer holds the data folder. End that process, and start again."
    : "";
  return new InputError(`The embedded Postgres stopped:\n${log}${cure}`);
}

async function takeOwnership(url: string, server: PostgresProcess): Promise<pg.Client> {
  for (;;) {
    if (hasEnded(server)) throw stoppedError(server);
    const client = await connect(url).catch(() => sleep(RETRY_MS, null));
    if (!client) continue;
    await tryOwnerLock(client);
    return client;
  }
}

/** Only a server that takes our password is ours: after a reboot, the pid and port may be anyone's. */
async function connectToLastServer(cluster: Cluster): Promise<pg.Client | null> {
  for (let last; (last = cluster.lastServer()); await sleep(RETRY_MS)) {
    try {
      return await connect(cluster.urlAt(last.port));
    } catch (error) {
      if ((error as { code?: string }).code !== STARTING_OR_STOPPING) break;
    }
  }
  return null;
}

/** A server that was killed leaves its Postgres running. A live one keeps it. */
async function stopOrphan(cluster: Cluster, dataDir: string): Promise<void> {
  const client = await connectToLastServer(cluster);
  if (!client) return;
  const isOrphan = await tryOwnerLock(client);
  if (isOrphan) await cluster.stop();
  await client.end();
  if (!isOrphan)
    throw new InputError(
      `Another Chunkscope is using the data folder ${dataDir}. Stop it, or choose another folder with --data-dir.`,
    );
}

export async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), "close");
  return port;
}
