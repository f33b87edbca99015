// The questions that general code asks of a bundler or framework. Each is optional.
import type { BuildFile } from "../formats/build-file";
import type { Code } from "../formats/code";
import type { LinkedTable } from "../formats/module-table";
import type { FileKind } from "../report/file-kinds";
import { BROWSER_TARGET } from "../report/targets";
import type { ReportFile, Sizes } from "../report/types";
import type { RawJson } from "../sourcemap/json-scanner";
import type { SourceMap } from "../sourcemap/types";
import type { Build } from "./build";
import type { BuildFacts, DeclaredEntry, Page } from "./build-facts";
import type { FederationPlugin, FederationSurvey } from "./federation/wiring";
import type { SourceLocation } from "./source-location";
import type { TableSyntax } from "./table-syntax";

/** Every analysis loads the whole list, so a toolchain imports its parsers and schemas only once it needs them. */
export interface Toolchain {
  /** The JSON files in which it describes a build. */
  manifests?: ManifestFormat[];
  /** The build with the contents of its containers, such as app packages, in their place. */
  unpack?(files: readonly BuildFile[]): Promise<readonly BuildFile[]>;
  /** From the paths alone: which files are of no use to anyone, such as caches, and need not be uploaded? */
  clutter?(paths: ReadonlySet<string>): (path: string) => boolean;
  /** Is this build yours? If so, what is each file for, and what do your manifests say? */
  survey?(build: Build): Survey | null | Promise<Survey | null>;
  /** Do these bytes start one of your scripts, whatever its name? */
  isScript?(bytes: Uint8Array): boolean;
  /** The script with what its structure proves beyond the map, or null if it is not yours. */
  readScript?(script: Code, path: string): Code | null;
  /** How to tell and read the code of a federation plugin. */
  federation?: FederationPlugin;
  signature?: SignatureFormat;
  maps?: MapHabits;
  data?: DataHabits;
  sources?: SourceHabits;
  /** How does your table of modules look in a syntax tree? It is asked only when the code is parsed. */
  tableSyntax?(): Promise<TableSyntax>;
  splitting?: SplittingHabits;
}

/** What one toolchain knows of one build. */
export interface Survey {
  /** It saw what really loads, so the toolchains after it are not asked what might. */
  isConclusive?: boolean;
  /** Undefined for a file that it has nothing to say about. Of several toolchains, the first in the list decides. */
  placeOf?(path: string): Placement | undefined;
  /** The target of the files that nobody places, if that is not the browser. */
  defaultTarget?: string;
  facts?: BuildFacts[];
  /** The route that each of the HTML pages is, in their order, or null if they are not yours. */
  routesOfPages?(pages: readonly Page[]): DeclaredEntry[] | null;
  /** What the measured files show of how they load. It is asked only if no manifest declares an entry. */
  inferFacts?(files: readonly ShippedFile[]): BuildFacts[];
  /** By path, the fields that it adds to the report's files. `rows` are those, as far as they are filled in. */
  describe?(
    files: readonly ShippedFile[],
    facts: readonly BuildFacts[],
    rows: readonly ReportFile[],
  ): Map<string, Partial<ReportFile>>;
  /** What its manifests say of the build's part in a federation. */
  federation?: FederationSurvey;
}

/** What a file is for: it ships to a target or to several, it repeats another file, or it does not ship, for a reason. */
export type Placement = { target: string } | { targets: string[] } | { copyOf: string } | { leftOut: string };

export const BROWSER = { target: BROWSER_TARGET } as const satisfies Placement;
export const SERVER = { target: "server" } as const satisfies Placement;
export const NOT_SERVED = { leftOut: "not served to browsers" } as const satisfies Placement;

/** A file after it was measured. */
export interface ShippedFile {
  path: string;
  kind: FileKind;
  table?: LinkedTable;
  /** The first few hundred characters of a script. */
  opening?: string;
  /** Those of the federation plugins' `marks`, and of the calls that start a worker, that a script holds. */
  marks?: string[];
}

/** A JSON file's top level, outlined but not parsed. */
export interface JsonFile {
  path: string;
  /** The last part of its path. */
  name: string;
  fields: ReadonlyMap<string, RawJson>;
  has(...keys: string[]): boolean;
}

export interface ManifestFormat {
  /** Reports have this as the `kind` of a file that is left out, so it is never renamed. */
  kind: string;
  /** What a person is told that such a file is. */
  label: string;
  recognises(file: JsonFile): boolean;
  /** A build that fails leaves its manifest empty, or with only a log in it. Then the path is all there is to go by. */
  usualPath?: RegExp;
  imports?: ImportSource;
}

/** A manifest that holds the bundler's own import graph. */
export interface ImportSource {
  origin: "stats" | "metafile" | "plugin";
  /** `pathOf` turns a source's name, as a map would have it, into its module path. */
  read(json: RawJson, graph: GraphSink, pathOf: (source: string) => string): Promise<void>;
}

/** What a bundler's stats say about how a module was built. */
export interface ModuleNotes {
  loaders?: string[];
  /** It has no file: a plugin made it, or it is written in its own name. */
  isVirtual?: boolean;
  /** Why tree shaking or concatenation gave up on it. */
  bailouts?: string[];
}

/** Takes a graph down: the one that explains a report, or the plugin's record. */
export interface GraphSink {
  addEntry(path: string): void;
  addImport(importer: string, imported: string, isDynamic: boolean): void;
  addNotes?(path: string, notes: ModuleNotes): void;
}

export interface SignatureCheck {
  state: NonNullable<ReportFile["signature"]>;
  /** Why it is invalid. */
  fault?: string;
}

/** A signature that is appended to finished code. */
export interface SignatureFormat {
  /** The bytes that it takes at the end of a file; 0 if the file has none. */
  lengthIn(bytes: Uint8Array): number;
  check(bytes: Uint8Array, publicKeyPem: string | undefined): Promise<SignatureCheck>;
}

/** Where a toolchain puts its maps, beyond the usual places. */
export interface MapHabits {
  /** What it adds to a file's name for the name of its map. */
  suffixes?: string[];
  /** Whether a file is one of many that a single map describes. */
  isPiece?(path: string): boolean;
  /** The map of a file that no comment, id or name leads to. */
  guess?(question: MapQuestion): string | undefined;
  /** Of several maps for one file, the one that it needs by what they hold. `found` is where links and names led. */
  reconsider?(
    question: MapQuestion,
    found: string | undefined,
    read: (map: string) => Promise<SourceMap | null>,
  ): Promise<string | undefined>;
  /** The name of the map for the step before this map's, which its one source need not hint at. */
  earlierStepOf?(mapPath: string): string | null;
}

/** How a toolchain names sources. A map does not say who wrote it, so these are asked of every name in every build. */
export interface SourceHabits {
  /** What is this source's real path? Null for a name that is not yours. Names come with forward slashes. */
  locate?(name: string, roots: PackageRoots): SourceLocation | null;
  /** The packages that `locate` needs to find in `roots`. */
  anchors?: string[];
  /** A path without what you put around it, such as loaders or a layer. */
  undecorate?(request: string): string;
}

/** By name, where packages are installed, as far as the build's sources show it. */
export type PackageRoots = Readonly<Partial<Record<string, string>>>;

/** What generated code calls one of its modules. */
export interface ModuleLabel {
  id?: string;
  /** From the project's root. */
  path?: string;
}

/** What a toolchain's output tells of the data modules that its maps leave out. */
export interface DataHabits {
  /** The label of the module whose code starts right after this text. */
  labelAfter?(lead: string): ModuleLabel | undefined;
  /** The id of the module that this code starts by loading. */
  idLoadedBy?(code: string): string | undefined;
  /** If a source lists the files of a folder by their paths: that folder, and the id in the value of an entry. */
  listedModule?(source: string, value: string): { folder: string; id: string } | undefined;
}

export interface MapQuestion {
  path: string;
  kind: FileKind;
  hasTable: boolean;
  maps: readonly string[];
  mapsByFolder: ReadonlyMap<string, readonly string[]>;
  /** By each start of their names that a dot follows. */
  mapsByStem: ReadonlyMap<string, readonly string[]>;
  /** Those of `maps` that have no shipped file of their own name beside them. */
  strays: readonly string[];
  scriptCount: number;
}

/** How a bundler makes chunks, where that changes what deferring a module saves. */
export interface SplittingHabits {
  /** Did you write this script? `source` is the first in its map, and `manifests` are the kinds that the build has. */
  wrote(evidence: { code: string; source: string; mapOpening: string; manifests: readonly string[] }): boolean;
  /** What one barrel re-exports by name stays together, however little of it a chunk uses. */
  keepsBarrels?: boolean;
  /** What a build's first `import()` adds to it, as measured in a minified build. */
  loader: Sizes;
  /** A module that two chunks use is no longer hoisted, and gets a wrapper in a table. */
  tablesSharedModules?: boolean;
}
