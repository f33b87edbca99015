import type { Finding, Sizes } from "../analysis/report";

export interface Expose extends Sizes {
  /** Without "./". */
  name: string;
  /** The files that loading it adds. Its sizes are theirs. */
  files: string[];
}

export interface RemoteUse {
  alias: string;
  /** The container's own name. */
  name: string;
  /** Only ever shown, never fetched. */
  entry: string | null;
  modules: string[];
  /** False where the modules were guessed from strings in the code. */
  areModulesCertain: boolean;
  /** From `zephyr:dependencies`: an environment, tag or version range. */
  selector?: string;
}

/** Null stands for a fact that the build does not tell. Its sizes are those of the copy that it carries. */
export interface SharedUse extends Sizes {
  name: string;
  scope: string;
  /** The version that it provides. */
  version: string | null;
  requiredVersion: string | null;
  singleton: boolean | null;
  eager: boolean | null;
  strictVersion: boolean | null;
  hasFallback: boolean;
  /** False where only the manifest speaks, whose writer calls a package a singleton by default. */
  isCertain: boolean;
}

export type ShareRule = "version-first" | "loaded-first" | "webpack";

/** All that one build says about its part in a federation. */
export interface FederationApp {
  name: string;
  rule: ShareRule;
  isNative: boolean;
  exposes: Expose[];
  remotes: RemoteUse[];
  shared: SharedUse[];
  /** The packages that it bundles for itself, and the part of each that comes with its exposes. */
  packages: (Sizes & { name: string; exposed: Sizes })[];
}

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

export interface FederationFinding extends Finding {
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
