// These facts are stored as JSON. An optional field may be missing because the build is older than the field.
import type { Sizes } from "./types";

/** A place in the built code, and in the source if a map tells. Lines count from 1, and columns from 0. */
export interface Site {
  file: string;
  line: number;
  column: number;
  original?: { source: string; line: number };
}

/**
 * An app can hold two runtimes: one for its own page, and one in the container that other apps load. A fact without a
 * side holds for both.
 */
export type Side = "page" | "container";

export interface Expose extends Sizes {
  /** Without "./". */
  name: string;
  /** As the container has it, where that is not `name` after "./". */
  key?: string;
  /** The files that loading it adds. Its sizes are theirs. */
  files: string[];
  /** Absent where the code does not list them, as for CommonJS. */
  exports?: string[];
}

export interface ImportedName {
  name: string;
  /** The names that the code falls back on, as in `mount ?? render`. */
  alternatives?: string[];
  /** The plugin moves all exports under `default`, unless the module has a default export. */
  needsDefault?: boolean;
  site?: Site;
}

export interface RemoteImport {
  /** Without "./". */
  module: string;
  /** As the container is asked for it, where that is not `module` after "./". */
  key?: string;
  /** False where it was guessed from a string in the code. */
  isCertain: boolean;
  names: ImportedName[];
  site?: Site;
}

export interface RemoteUse {
  alias: string;
  /** The container's own name. */
  name: string;
  /** The code has only its address, which then stands for both names. */
  isNameless?: boolean;
  /** Only ever shown, never fetched. */
  entry: string | null;
  /** A `manifest` says itself how its container loads. `custom` is the app's own code, such as a promise. */
  loadsAs?: "script" | "module" | "manifest" | "custom";
  /** Who loads it: the runtime as it starts, the bundler as an external, or the runtime once the app registers it. */
  declaredAs?: "option" | "external" | "call";
  /** The share scopes that it is given, if not just the default one. */
  scopes?: string[];
  side?: Side;
  modules: string[];
  /** False where the modules were guessed from strings in the code. */
  areModulesCertain: boolean;
  imports?: RemoteImport[];
  /** From `zephyr:dependencies`: an environment, tag or version range. */
  selector?: string;
}

/** Null stands for a fact that the build does not tell. */
interface ShareOptions {
  name: string;
  scope: string;
  requiredVersion: string | null;
  singleton: boolean | null;
  eager: boolean | null;
  strictVersion: boolean | null;
  hasFallback: boolean;
  /** False where only the manifest speaks, whose writer calls a package a singleton by default. */
  isCertain: boolean;
}

/** One package in short. Its sizes are those of the copy that the app carries. */
export interface SharedUse extends ShareOptions, Sizes {
  /** The version that it provides. */
  version: string | null;
}

/** A copy of a package that an app offers to the others. */
export interface Provide {
  name: string;
  scope: string;
  version: string | null;
  eager: boolean;
  side?: Side;
}

/** One request for a shared package. An app has several for one package if its dependencies need other ranges. */
export interface Consume extends ShareOptions {
  /** Of the copy that it falls back on. */
  version: string | null;
  /** The build does not record that version, so it was taken from the package's own code. */
  isVersionInferred?: boolean;
  /** It is required by code that runs at once, and so cannot wait for a download. */
  isSynchronous?: boolean;
  side?: Side;
  site?: Site;
}

/** The file that other apps load. */
export interface Container {
  file: string;
  format: "script" | "module";
  /** The variable in which a script leaves it. */
  global?: string;
  /** It does not run until other files have, which no host loads. */
  needsRuntimeChunk?: boolean;
  /** Its names for the share scopes that it is given, if not just the default one. */
  scopes?: string[];
  /** The fixed prefix of its requests, and what a browser resolves that against. Absent if it is found at run time. */
  publicPath?: { value: string; relativeTo: "page" | "container" };
  /** The ids of the chunks that hold its exposes. */
  chunkIds?: string[];
}

/** How an app's runtime chooses among versions. docs/federation.md describes each. */
export const SHARE_RULES = [
  "version-first",
  "loaded-first",
  "webpack",
  "first-match",
  "same-version",
  "host-first",
] as const;
export type ShareRule = (typeof SHARE_RULES)[number];

/**
 * Where one version of a runtime departs from its rule.
 * - `no-or-ranges`: no version satisfies a range with `||` in it.
 * - `forgets-eager`: a copy that was taken without waiting is not marked as loaded, so a later app may choose another.
 * - `module-cache`: a container settles its packages as it joins, and a package that nobody provides is undefined.
 */
export const RUNTIME_TRAITS = ["no-or-ranges", "forgets-eager", "module-cache"] as const;
export type RuntimeTrait = (typeof RUNTIME_TRAITS)[number];

/** All that one build says about its part in a federation. */
export interface FederationApp {
  name: string;
  /** `bundler`: no container is named, so this is the bundler's name for the build. `none`: it is a placeholder. */
  nameFrom?: "bundler" | "none";
  /** The plugin that built it. */
  toolchain?: string;
  rule: ShareRule;
  traits?: RuntimeTrait[];
  isNative: boolean;
  exposes: Expose[];
  container?: Container;
  /** The prefix that its manifest gives to its files. */
  manifestPublicPath?: string;
  /** The global array through which its chunks reach its runtime. */
  chunkGlobal?: string;
  remotes: RemoteUse[];
  shared: SharedUse[];
  /** What `shared` sums up. */
  provides?: Provide[];
  consumes?: Consume[];
  /** The packages that it bundles for itself, and the part of each that comes with its exposes. */
  packages: (Sizes & { name: string; exposed: Sizes })[];
  /** The packages of which its exposes load a copy that is not shared. Absent if no map or stats tell. */
  ownCopies?: { name: string; file: string }[];
  /** What could not be read, each as a sentence. */
  gaps?: string[];
}
