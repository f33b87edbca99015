import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { quantile } from "d3";
import { WORK } from "./inputs";

export interface Cost {
  ms: number;
  megabytes: number;
}

// On Linux, `maxRSS` starts at the size of the process that spawned this one.
const REPORT_PEAK = `process.on("exit", () => {
  const status = process.platform === "linux" ? require("node:fs").readFileSync("/proc/self/status", "utf8") : "";
  require("node:fs").writeSync(2, "\\npeak " + (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS));
});`;

/** A whole Node process's wall time and peak memory. */
export function costOf(args: string[], cwd?: string): Cost {
  const preload = path.join(WORK, "report-peak.cjs");
  fs.mkdirSync(WORK, { recursive: true });
  fs.writeFileSync(preload, REPORT_PEAK);
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--require", preload, ...args], {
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
