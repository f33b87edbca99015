import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { quantile } from "d3";
import { WORK } from "./inputs";

export interface Cost {
  ms: number;
  /** Of all its threads. */
  cpuSeconds: number;
  megabytes: number;
}

// On Linux, `maxRSS` starts at the size of the process that spawned this one.
const REPORT_USAGE = `process.on("exit", () => {
  const { readFileSync, writeSync } = require("node:fs");
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  const peak = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS;
  writeSync(2, "\\n" + JSON.stringify({ cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: peak / 1000 }));
});`;

/** What a whole Node process takes. It must exit with one of `statuses`. */
export function costOf(args: string[], cwd?: string, statuses: number[] = [0]): Cost {
  const preload = path.join(WORK, "report-usage.cjs");
  fs.mkdirSync(WORK, { recursive: true });
  fs.writeFileSync(preload, REPORT_USAGE);
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--require", preload, ...args], {
    cwd,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
    maxBuffer: Infinity,
  });
  const ms = performance.now() - started;
  if (!statuses.includes(status ?? -1)) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
  return { ms, ...(JSON.parse(stderr.slice(stderr.lastIndexOf("\n"))) as Omit<Cost, "ms">) };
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
