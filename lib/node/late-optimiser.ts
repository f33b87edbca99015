// V8 optimises any function that has run a few thousand times, which in an analysis is nearly all of them, just as
// they finish. That takes as much processor time as compressing the build, and takes it from the compression.
import v8 from "node:v8";

type Setting = [flag: string, usual: number, late: number];

/** By V8's major version. Later ones have a cheap compiler for what is only warm. */
const SETTINGS: Record<string, Setting[]> = {
  11: [
    ["--ticks-before-optimization", 3, 70],
    ["--max-bytecode-size-for-early-opt", 81, 0],
  ],
  12: [["--invocation-count-for-turbofan", 3000, 70_000]],
};

/** Runs `work` with the optimiser kept for what stays hot for long. */
export async function withLateOptimiser<T>(work: () => Promise<T>): Promise<T> {
  const settings = SETTINGS[process.versions.v8.split(".")[0]] ?? [];
  for (const [flag, , late] of settings) v8.setFlagsFromString(`${flag}=${late}`);
  try {
    return await work();
  } finally {
    // Compiled code that is kept, ours and Node's own, is valid only under the usual flags.
    for (const [flag, usual] of settings) v8.setFlagsFromString(`${flag}=${usual}`);
  }
}
