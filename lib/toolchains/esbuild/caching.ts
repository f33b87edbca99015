import type { CachingHabits } from "../caching";

/** No other bundler writes its hashes in upper-case base 32. */
const HASHED_SCRIPT = /-[A-Z2-7]{8}\.m?js$/;

export const esbuildCaching: CachingHabits = {
  name: "esbuild",
  wrote: ({ files }) => files.filter(({ path }) => HASHED_SCRIPT.test(path)).length > 1,
  cure: ({ holdsPackages }) =>
    holdsPackages
      ? "esbuild has no setting for this, but it splits off what two entries share. Add an entry point that only re-exports what you use of your packages, and they move to a chunk that keeps its name."
      : null,
};
