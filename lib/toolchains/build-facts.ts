import type { Element } from "../formats/html";
import type { Entry } from "../report/types";
import type { ChunkNode } from "./chunk-nodes";

/** A way into the app. File names are as the manifest has them, and are resolved against the build later. */
export interface DeclaredEntry {
  name: string;
  kind: "entry" | "route" | "page";
  /** Loaded before the entry can start. */
  initial: string[];
  /** Loaded by it on demand. */
  lazy: string[];
  /** Where it stands in the bundler's graph of chunks. It can load all that these lead to as well. */
  lazyFrom?: ChunkNode[];
  /** What else is known of it, for its row in the report. */
  details?: Pick<Entry, "transferred" | "unusedBytes" | "visit">;
}

/** An HTML file of the build. Its name is its path. */
export interface Page extends DeclaredEntry {
  customElements: Element[];
}

export interface DeclaredModule {
  source: string;
  bytes: number;
  /** What the generated code calls it. */
  id?: string;
}

export interface DeclaredOutput {
  name: string;
  bytes: number;
  modules: DeclaredModule[];
  /** The modules' sizes are of their source before minifying, so only their proportions mean anything. */
  areModuleSizesRelative: boolean;
}

/** What a bundler's manifest, stats or a page says about a build. */
export interface BuildFacts {
  /** The manifest's path, from which its file names are resolved. Empty for what was inferred. */
  from: string;
  /** The target that it speaks of, if that is not the one where the manifest lies. */
  target?: string;
  entries: DeclaredEntry[];
  /** The entries are a framework's routes, and name only the files to start from. What those import is in the code. */
  leavesOutImports?: boolean;
  /** They are a server's routes, and also leave out the script that starts it. */
  leavesOutStart?: boolean;
  /** The scripts that browsers without ES modules start from. */
  legacy?: string[];
  /** The packages that a server loads from outside the build. */
  externals?: string[];
  /** The pages of a site that a browser could not open. */
  failedPages?: { name: string; cause: string }[];
  /** What to do about maps without mappings, where the tool empties them on purpose. */
  emptyMapCure?: string;
  /** Known not to be loaded at start, whichever entry they belong to. */
  lazy?: string[];
  outputs?: DeclaredOutput[];
  /** The source that each chunk starts from, by its path in the project. */
  chunkSources?: { file: string; path: string }[];
  /** Each package's folder and version. */
  versions?: [string, string][];
  /** Each workspace package's folder and name. */
  workspaces?: [string, string][];
  /** Files that the tool ships ready-made, for which no setting gives a map. */
  readyMade?: string[];
  /** The id of the chunk in each file, and the ids of the chunks that load it. */
  chunks?: { file: string; id: string; parents: string[] }[];
}
