import type { Report } from "../report/types";

/** Begins the id of a build that `chunkscope open` serves, at /opened/ID. */
export const OPENED_PREFIX = "opened-";

export interface OpenedBuild {
  name: string;
  report: Report;
}
