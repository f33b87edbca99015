// V8 optimises any function that has run a few thousand times, which in an analysis is nearly all of them, just as
// they finish. That takes as much processor time as compressing the build, and takes it from the compression.
import v8 from "node:v8";

/** By V8's major version: the flag for how long a function must run first, its default, and our value. */
const PATIENCE: Record<string, [flag: string, usual: number, late: number]> = {
  11: ["--ticks-before-optimization", 3, 100],
  12: ["--invocation-count-for-turbofan", 3000, 100_000],
};

/** Runs `work` with the optimiser kept for what is hot for long. Later versions of V8 have a cheap compiler for the rest. */
export async function withLateOptimiser<T>(work: () => Promise<T>): Promise<T> {
  const patience = PATIENCE[process.versions.v8.split(".")[0]];
  if (!patience) return work();
  const [flag, usual, late] = patience;
  v8.setFlagsFromString(`${flag}=${late}`);
  try {
    return await work();
  } finally {
    // Compiled code that is kept, ours and Node's own, is valid only under the usual flags.
    v8.setFlagsFromString(`${flag}=${usual}`);
  }
}
