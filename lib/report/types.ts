import type { FederationApp } from "./federation-app";
import type { FileKind } from "./file-kinds";
import type { Visit } from "./visit";

/** The shape of a report. It rises only if a field changes its meaning; adding one does not count. */
export const FORMAT_VERSION = 1;
/** Rises whenever the same files would give another report, so that stored reports are made again. */
export const ANALYZER_VERSION = 2;

export interface Sizes {
  bytes: number;
  gzip: number;
  /** At quality 11, where that was asked for. Then all of a report's files, modules and sums have it. */
  brotli?: number;
}
export type Metric = keyof Sizes;
/** The metrics that need not be asked for. */
export type BasicMetric = Exclude<Metric, "brotli">;
export type Load = "initial" | "async" | "unknown";
export type Severity = "error" | "warning" | "info";

/**
 * Where the sizes come from: the shipped files themselves, maps whose files are absent, or a bundler's stats. Only
 * `files` has gzip sizes; the others report 0.
 */
export type Basis = "files" | "maps" | "stats";

export interface ReportModule extends Sizes {
  path: string;
  package: string | null;
  /** The `root` of the copy of its package that it belongs to. */
  packageRoot?: string;
  /** The name of the monorepo's own package that it is in. Its `package` is null. */
  workspace?: string;
  /** A bundler added it, and nobody in the project wrote it. */
  isRuntime?: boolean;
  mappedBytes: number;
  unusedBytes?: number;
  /** Its place in the flattened `sources` of the file's map. */
  sourceIndex?: number;
  /** Of its original text, where the map has it. */
  hash?: string;
  /** Of the lines of the project's own modules, to know them again after a move and an edit. */
  sketch?: string;
  /** Of its bytes, those that spell Metro's module ids. */
  idBytes?: number;
  /** Of its bytes, its part of the strings, literals and bodies that bytecode stores once for several modules. */
  sharedBytes?: number;
  /** Metro's id for it. */
  moduleId?: string;
}

export interface Unattributed extends Sizes {
  reason: string;
}

export type PairedBy = "inline" | "comment" | "debug-id" | "name" | "file-field";

/**
 * What was put right in a map: columns off by a constant, columns counted in bytes, a counted byte-order mark, original
 * positions that overflowed, or sections that were given up.
 */
export const MAP_REPAIRS = ["columns", "byte-columns", "byte-order-mark", "original-positions", "sections"] as const;
export type MapRepair = (typeof MAP_REPAIRS)[number];

/** What tells a data module's name: stats or a manifest, a label in the code, the map's sources, or its importer. */
export const NAME_ORIGINS = ["stats", "label", "map", "import"] as const;
export type NamedBy = (typeof NAME_ORIGINS)[number];

/** Text that the map does not account for, such as a JSON module. Offsets are in UTF-8, after any byte-order mark. */
export interface DataSpan {
  start: number;
  end: number;
  /** The path of the module that it counts for, or else the reason that it counts under. */
  module?: string;
  reason?: string;
  namedBy?: NamedBy;
  sourceIndex?: number;
}

export interface ReportMap {
  /** Null for an inline map. */
  path: string | null;
  pairedBy: PairedBy;
  status: "used" | "invalid" | "mismatch";
  /** The lines by which it had to be moved to fit the file. */
  shift?: number;
  /** The columns by which a line had to be moved. */
  columnShift?: number;
  repairs?: MapRepair[];
  /** It has no mappings. */
  isEmpty?: boolean;
  /** The intermediate maps that it was composed with. */
  through?: string[];
}

export type Delivery = "local" | "remote";

export interface HermesDetails {
  version: number;
  functions: number;
  distinctBodies: number;
  strings: number;
  /** Bodies whose instructions could not be decoded, so that what they use has no module. */
  undecodedBodies?: number;
  /** Functions and strings that point outside their part of the file. */
  damagedEntries?: number;
  largestStrings: { bytes: number; start: string }[];
}

export interface RamDetails {
  startupBytes: number;
  lazyBytes: number;
  lazyModules: number;
}

export interface ReportFile extends Sizes {
  path: string;
  kind: FileKind;
  load: Load;
  /** Only browsers without ES modules load it: a `nomodule` script, or one of its chunks. */
  isLegacy?: boolean;
  map?: ReportMap;
  debugId?: string;
  /** The CRC-32 of its content. */
  checksum?: string;
  /** For a chunk that is named by a hash or a number: its route, the module that it was made for, or its main content. */
  label?: string;
  /** The files whose hashed names it spells. */
  refersTo?: string[];
  /** Of its content without the hashes of the build's files, if it has any. */
  bareChecksum?: string;
  /** The bundler whose chunk loader is in it. */
  loader?: string;
  /** In a measured build: its body's bytes on the wire, and those of its own that no page ran. */
  transferred?: number;
  unusedBytes?: number;
  /** The host that it came from, if that is not the measured site's. */
  thirdParty?: string;
  /** The measured site gives its map to anyone. */
  isMapPublic?: boolean;
  /** Re.Pack: in the app, or downloaded. */
  delivery?: Delivery;
  /** `unverified`: the hash holds, but no key was given. */
  signature?: "verified" | "unverified" | "invalid";
  /** Re.Pack: what `ScriptManager` asks for, and the chunks that ask. */
  scriptId?: string;
  parents?: string[];
  hermes?: HermesDetails;
  ram?: RamDetails;
  /** Metro: the other bundles whose modules it needs. */
  takes?: { file: string; modules: number }[];
  /** The asset that it is one scale of: its source file, where the bundle names that. */
  asset?: string;
  /** The pixel density that it is for, such as 2 for `logo@2x.png`. */
  scale?: number;
  dataSpans?: DataSpan[];
  modules: ReportModule[];
  unattributed: Unattributed[];
}

export interface PackageCopy extends Sizes {
  root: string;
  version: string | null;
}

export interface ReportPackage extends Sizes {
  name: string;
  copies: PackageCopy[];
  /** The files that hold any of it. */
  files: string[];
}

/** A package of the same repository, which the bundler took from its folder and not from `node_modules`. */
export interface ReportWorkspace extends Sizes {
  name: string;
  root: string;
  /** Only `package.json` is certain. Otherwise it is an imported name that fits the folder's, or the folder itself. */
  nameFrom: "package.json" | "imports" | "folder";
  files: string[];
}

/** An entry point, route or page. Its sizes are those of the code that it loads at start. */
export interface Entry extends Sizes {
  name: string;
  kind: "entry" | "route" | "page";
  /** The manifest or page that declares it; null if it was inferred from the scripts' imports. */
  declaredIn: string | null;
  initialFiles: string[];
  /** Where the report has a `lazyGraph`, a file may be listed only under the first ten entries that can load it. */
  asyncFiles: string[];
  /** With a `lazyGraph`: its places in that. It can load the files of all that they lead to. */
  lazyRoots?: number[];
  /** For a measured page: its initial files' bytes on the wire, and those of their own that it did not run. */
  transferred?: number;
  unusedBytes?: number;
  visit?: Visit;
}

/** Some files that load together, and the places in the same list of the nodes that they can load. */
export interface LazyNode {
  files: string[];
  next: number[];
}

export interface Finding<Code extends string = string> {
  code: Code;
  severity: Severity;
  /** What is wrong, what it costs, and what to do. */
  message: string;
  file?: string;
  package?: string;
  module?: string;
  /** The size of what it is about, or with `isSaving` what the cure would save. */
  cost?: Sizes;
  isSaving?: boolean;
}

export interface LeftOut {
  path: string;
  bytes: number;
  /** For people. */
  reason: string;
  /** For programs: `source-map`, `other-target`, `copy`, `precompressed`, `litter`, `not-shipped`, or a manifest's kind. */
  kind: string;
  /** For a compressed file that was read in place of a missing plain one, the size of that. */
  plainBytes?: number;
}

/** What only the whole build shows about its sources' names, kept so that one map alone is later named alike. */
export interface Naming {
  /** By name, the folders of packages whose sources are named as if they lay elsewhere. */
  packageRoots?: Record<string, string>;
  /** Folders that two copies of a package share once their `../` is gone, with how far up the nearer copy lies. */
  contestedRoots?: Record<string, number>;
  /** The namespaces, as in `webpack://DatePicker/`, that are a library's and not the project's. */
  libraries?: string[];
}

export interface Report {
  formatVersion: number;
  analyzerVersion: number;
  /** Whose files these are: what one kind of consumer gets, such as `browser` or `server`. */
  target: string;
  /** All that the build has, by name. */
  targets: { name: string }[];
  basis: Basis;
  /** The folder that was cut from absolute source paths. */
  projectRoot: string | null;
  naming?: Naming;
  totals: Sizes;
  /** All code that some entry loads at start; null if nothing in the build tells. */
  initial: Sizes | null;
  entries: Entry[];
  /** Only where the entries' `asyncFiles` are too long to write out. `asyncFilesOf` gives a whole list from it. */
  lazyGraph?: LazyNode[];
  files: ReportFile[];
  packages: ReportPackage[];
  /** Absent if it has none. */
  workspaces?: ReportWorkspace[];
  findings: Finding[];
  /** Its part in a Module Federation, if it has one. */
  federation?: FederationApp;
  /** Files that were given but do not ship. */
  leftOut: LeftOut[];
}
