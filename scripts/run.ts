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
