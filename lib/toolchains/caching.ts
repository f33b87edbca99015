import type { Report, ReportFile } from "../report/types";

/** What can be done when a bundler's chunks are downloaded again for each other's hashed names. */
export interface CachingHabits {
  /** Reports have this as a file's `loader`, so it is never renamed. */
  name: string;
  /** Texts of which your chunk loader has one, and no other code has any. */
  loaderMarks?: string[];
  /** Without a mark: is this build yours? */
  wrote?(report: Report): boolean;
  /** What to change, in a sentence or two, or null if nothing would help. */
  cure(cascade: Cascade): string | null;
}

export interface Cascade {
  /** The scripts that differ only in other files' hashed names. */
  scripts: readonly ReportFile[];
  /** Enough of them is from packages for a chunk of those to be worth a request. */
  holdsPackages: boolean;
}
