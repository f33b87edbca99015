import { spawnSync } from "node:child_process";
import { quantile } from "d3";

export interface Cost {
  ms: number;
  megabytes: number;
}

const REPORT_PEAK = `data:text/javascript,process.on("exit", () => console.error("\\npeak", process.resourceUsage().maxRSS))`;

/** A whole Node process's wall time and peak memory. */
export function costOf(args: string[], cwd?: string): Cost {
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, ...args], {
    cwd,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
  });
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
  return { ms: performance.now() - started, megabytes: Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1000 };
}

export async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export const median = (values: number[]): number => quantile(values, 0.5) ?? NaN;
export const p95 = (values: number[]): number => quantile(values, 0.95) ?? NaN;

export function printRatio(name: string, value: number, against: number, unit: string): void {
  console.log(`  ${name}: ${(value / against).toFixed(2)} (${value.toFixed(1)} against ${against.toFixed(1)} ${unit})`);
}
