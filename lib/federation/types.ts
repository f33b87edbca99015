import type { Expose, FederationApp } from "../report/federation-app";
import type { Finding, Sizes } from "../report/types";

/** The version that one app gets of one package, when a given host runs. */
export interface Resolution {
  host: string;
  app: string;
  package: string;
  /** Null if it cannot be known, or if the runtime throws. */
  version: string | null;
  /** The app whose copy is loaded. */
  provider: string | null;
  outcome: "satisfied" | "out-of-range" | "own-copy" | "throws" | "unknown";
}

export const FEDERATION_FINDING_CODES = [
  "singleton-conflict",
  "strict-version",
  "missing-remote",
  "missing-expose",
  "unused-expose",
  "unshared-duplicate",
  "host-not-eager",
] as const;

export interface FederationFinding extends Finding<(typeof FEDERATION_FINDING_CODES)[number]> {
  /** The app at fault or at risk, and the other one concerned. */
  app: string;
  remote?: string;
}

export interface Federation {
  apps: (Omit<FederationApp, "exposes" | "packages"> & {
    exposes: string[];
    exposeDetails: Expose[];
    build?: string;
  })[];
  edges: { from: string; to: string; modules: string[] }[];
  /** Apps that nothing else loads. */
  hosts: string[];
  resolutions: Resolution[];
  /** Per host and package: the bytes that sharing spares a user, and the bytes of copies that are kept as fallbacks. */
  sharing: { host: string; package: string; saved: Sizes; fallbacks: Sizes }[];
  findings: FederationFinding[];
}

/** An app, and the key of the build that it is from. */
export type PlacedApp = FederationApp & { build?: string };
