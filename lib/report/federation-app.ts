import type { Sizes } from "./types";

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
