import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../../util/input-error";
import { disownStaleLock } from "./lock-file";
import { findPostgresBinaries, postgresUser } from "./postgres-binaries";

const USER = "chunkscope";
const LOG_TAIL = 2000;

export interface PostgresProcess {
  child: ChildProcess;
  /** The end of what it has printed. */
  log(): string;
}

/** `docker run --user` and Kubernetes' `runAsUser` give ids that have no name, which `initdb` refuses. */
function requireNamedUser(): void {
  try {
    os.userInfo();
  } catch {
    throw new InputError(
      `The embedded Postgres cannot be created by user id ${process.getuid?.()}, which has no name in /etc/passwd. Run as a user that has one (in the image, 1000), or set DATABASE_URL to use another Postgres.`,
    );
  }
}

/** The files of one embedded Postgres, and the programs that work on them. */
export class Cluster {
  private readonly folder: string;
  private readonly binaries: string;

  constructor(dataDir: string) {
    this.folder = path.join(dataDir, "postgres");
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    this.handOver(this.folder);
    fs.writeFileSync(path.join(this.folder, ".gitignore"), "*\n");
    this.binaries = findPostgresBinaries(dataDir);
  }

  urlAt(port: number): string {
    return `postgresql://${USER}:${fs.readFileSync(path.join(this.folder, "password"), "utf8")}@127.0.0.1:${port}/postgres`;
  }

  /** What the lock file says of the server that runs here, or last did. */
  lastServer(): { pid: number; port: number } | null {
    try {
      const [pid, , , port] = fs
        .readFileSync(path.join(this.folder, "data/postmaster.pid"), "utf8")
        .split("\n")
        .map(Number);
      return pid && port ? { pid, port } : null;
    } catch {
      return null;
    }
  }

  /** Creates the database's files unless they exist. An interrupted attempt leaves nothing that looks finished. */
  async initialise(): Promise<void> {
    if (fs.existsSync(path.join(this.folder, "data/PG_VERSION"))) return;
    requireNamedUser();
    const password = path.join(this.folder, "password");
    if (!fs.existsSync(password))
      fs.writeFileSync(password, randomBytes(24).toString("hex"), { mode: 0o600, flush: true });
    this.handOver(password);
    const staging = `new-${process.pid}`;
    fs.rmSync(path.join(this.folder, staging), { recursive: true, force: true });
    const locale = ["-E", "UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
    const { child, log } = this.run("initdb", (root) => [
      "-D",
      `${root}/${staging}`,
      "-U",
      USER,
      "--pwfile",
      `${root}/password`,
      "-A",
      "scram-sha-256",
      ...locale,
    ]);
    const [status] = (await once(child, "close")) as [number | null];
    if (status !== 0) throw new InputError(`The database could not be created in ${this.folder}:\n${log()}`);
    fs.renameSync(path.join(this.folder, staging), path.join(this.folder, "data"));
  }

  disownStaleLock(): Promise<void> {
    return disownStaleLock(path.join(this.folder, "data"));
  }

  start(port: number): PostgresProcess {
    return this.run("postgres", (root) => ["-D", `${root}/data`, "-p", String(port), "-h", "127.0.0.1", "-k", ""]);
  }

  /** A fast shutdown: it ends sessions, writes a checkpoint and waits for the server to be gone. */
  async stop(): Promise<void> {
    await once(this.run("pg_ctl", (root) => ["stop", "-m", "fast", "-D", `${root}/data`]).child, "close");
  }

  private run(program: string, argsFor: (root: string) => string[]): PostgresProcess {
    // Nobody may be unable to enter the folders above ours. An open descriptor leads in without passing through them.
    const descriptor = postgresUser && process.platform === "linux" ? fs.openSync(this.folder, "r") : null;
    const child = spawn(
      path.join(this.binaries, "bin", program),
      argsFor(descriptor === null ? this.folder : "/proc/self/fd/3"),
      {
        ...postgresUser,
        cwd: path.parse(this.folder).root,
        stdio: ["ignore", "ignore", "pipe", ...(descriptor === null ? [] : [descriptor])],
        // Ctrl-C must not reach it before the work that needs it has drained.
        detached: process.platform !== "win32",
      },
    );
    if (descriptor !== null) fs.closeSync(descriptor);
    let log = "";
    child.stderr?.on("data", (chunk: Buffer) => (log = (log + chunk.toString()).slice(-LOG_TAIL)));
    return { child, log: () => log.trim() };
  }

  private handOver(location: string): void {
    if (postgresUser) fs.chownSync(location, postgresUser.uid, postgresUser.gid);
  }
}
