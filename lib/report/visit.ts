// What a real browser did with a page. Only a measured build has any of it.
import type { Report } from "./types";

/** The `kind` of a CPU profile or a performance trace among the files that a report leaves out. */
export const PROFILE_KIND = "cpu-profile";

/** Times are in milliseconds since the page was asked for. */
export interface VisitRequest {
  /** Without its query, which may hold a secret. */
  url: string;
  /** Null for the document. */
  file: string | null;
  /** It was asked for before the page had settled, and not as a prefetch. */
  isInitial: boolean;
  /** The body's bytes on the wire. */
  transferred: number;
  encoding: string | null;
  /** The file that asked for it, or else the URL of the document that did. Null if the browser does not tell. */
  initiator: string | null;
  startMs: number;
  firstByteMs: number;
  endMs: number;
  /** The bytes of the file that this page did not run. */
  unusedBytes?: number;
}

export interface Visit {
  /** Where the browser ended up, after any redirect. */
  url: string;
  device: "desktop" | "mobile";
  /** When its last request had ended. Null if it was still loading at the time limit. */
  settledMs: number | null;
  /** The path of its CPU profile. */
  profile?: string;
  requests: VisitRequest[];
}

export const profilesOf = ({ leftOut }: Pick<Report, "leftOut">): string[] =>
  leftOut.filter(({ kind }) => kind === PROFILE_KIND).map(({ path }) => path);
