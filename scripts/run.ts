import { spawnSync } from "node:child_process";

const QUIET_TOOLS = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };

/** Runs a Node script, and ends this process if it fails. By default it prints to standard error. */
export function runNode(args: string[], env: Record<string, string> = {}, stdout: 1 | 2 | "ignore" = 2): void {
  const { status } = spawnSync(process.execPath, args, {
    stdio: ["ignore", stdout, 2],
    env: { ...process.env, ...QUIET_TOOLS, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Like `runNode`, but what the script prints is shown only if it fails. */
export function runQuietly(args: string[], env: Record<string, string> = {}): void {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, ...QUIET_TOOLS, ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error) throw error;
  if (status === 0) return;
  const ending = signal ? `was ended by ${signal}` : `failed with status ${status}`;
  // Thrown, as `process.exit` would cut a long output short on its way into a pipe.
  throw new ScriptFailure(`${stdout}${stderr}\nnode ${args.join(" ")} ${ending}.`);
}

/** Its message is all that there is to show. */
export class ScriptFailure extends Error {}
