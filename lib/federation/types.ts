import type { Expose, FederationApp, RemoteUse } from "../report/federation-app";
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
  /** An app has a row for each range that it asks for. */
  requiredVersion?: string | null;
  /** The version that it gets instead if the remotes' entries arrive in another order. */
  otherwise?: string;
}

/** What tied a remote to an app, from the surest to the least sure. */
export const LINK_REASONS = ["hand", "name", "address", "alias", "exposes"] as const;
export type LinkReason = (typeof LINK_REASONS)[number];

/** Says which app a remote is, where the builds do not. */
export interface RemoteMapping {
  /** Its alias, name or address, after "APP:" to mean that app's remote alone. */
  remote: string;
  /** A container's name, or the key of a build. */
  app: string;
}

export const FEDERATION_FINDING_CODES = [
  "singleton-conflict",
  "strict-version",
  "missing-remote",
  "missing-expose",
  "unused-expose",
  "unshared-duplicate",
  "host-not-eager",
  "no-async-boundary",
  "shared-not-provided",
  "version-out-of-range",
  "singleton-not-shared",
  "chunk-global-clash",
  "container-needs-runtime",
  "remote-public-path",
  "remote-type-mismatch",
  "remote-name-mismatch",
  "expose-key",
  "missing-export",
  "unlinked-app",
  "not-checked",
] as const;

export interface FederationFinding extends Finding<(typeof FEDERATION_FINDING_CODES)[number]> {
  /** The app at fault or at risk, and the other one concerned. */
  app: string;
  remote?: string;
  /** The export concerned, for `missing-export`. */
  name?: string;
  /** The source and line, where a map tells. `file` is the built file. */
  source?: string;
  line?: number;
}

export interface Federation {
  apps: (Omit<FederationApp, "exposes" | "packages" | "ownCopies" | "remotes"> & {
    /** `app` is the one that a remote was linked to, if any. */
    remotes: (RemoteUse & { app?: string; linkedBy?: LinkReason })[];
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

export interface PlacedApp extends FederationApp {
  /** The key of the build that it is from. */
  build?: string;
  /** What people call that build: its folder or its project. It names a nameless app, and is looked for in addresses. */
  label?: string;
}
