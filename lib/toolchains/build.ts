import { type BuildFile, rangeOf } from "../formats/build-file";
import type { ScriptImport } from "../formats/es-imports";
import { jsonTextOf } from "../formats/json-document";
import type { StaticScript } from "../formats/static-script";
import { decodeText } from "../sourcemap/encoding";
import { JsonSyntaxError, type RawJson } from "../sourcemap/json-scanner";
import { getOrCreate, groupByEach } from "../util/collections";
import { foldersAbove } from "../util/folders";
import { PathIndex } from "../util/path-index";
import { importsOfScript } from "./script-imports";

export interface Manifest {
  file: BuildFile;
  /** That of its `ManifestFormat`. */
  kind: string;
}

export interface ManifestFault {
  path: string;
  cause: string;
}

/** A manifest is well formed, but does not hold what its tool writes. The message completes "cannot be read: …". */
export class ManifestError extends Error {}

/** A build as toolchains see it. A manifest that cannot be read is noted in `faults`, and gives undefined. */
export class Build {
  readonly faults: ManifestFault[] = [];
  private readonly byPath: Map<string, BuildFile>;
  private readonly imports = new Map<string, Promise<ScriptImport[]>>();
  private index: PathIndex | undefined;
  private byFolder: Map<string, string[]> | undefined;
  private readonly readings = new Map<object, Map<string, Promise<unknown>>>();

  /** `files` are those that may ship: all but maps, manifests and litter. `paths` has those too. */
  constructor(
    readonly files: readonly BuildFile[],
    private readonly manifests: readonly Manifest[],
    readonly paths: ReadonlySet<string>,
  ) {
    this.byPath = new Map([...files, ...manifests.map(({ file }) => file)].map((file) => [file.path, file]));
  }

  has(path: string): boolean {
    return this.paths.has(path);
  }

  hasFolder(folder: string): boolean {
    return this.pathsBelow(folder).length > 0;
  }

  /** The paths of the files in a folder, however deep. */
  pathsBelow(folder: string): readonly string[] {
    this.byFolder ??= groupByEach(
      this.files.map(({ path }) => path),
      foldersAbove,
    );
    return this.byFolder.get(folder) ?? [];
  }

  sizeOf(path: string): number | undefined {
    return this.byPath.get(path)?.size;
  }

  /** The file that a URL or path in a manifest means, wherever the build is served from. */
  resolve(reference: string, from?: string): string | undefined {
    return this.pathIndex().resolve(reference, from);
  }

  /** The paths of the files and manifests that match. */
  find(pattern: RegExp): string[] {
    return [...this.byPath.keys()].filter((path) => pattern.test(path)).sort();
  }

  manifestsOf(kind: string): string[] {
    return this.manifests.filter((manifest) => manifest.kind === kind).map(({ file }) => file.path);
  }

  /** A file's text; empty if the build lacks it. */
  async text(path: string): Promise<string> {
    const file = this.byPath.get(path);
    return file ? decodeText(await file.read()) : "";
  }

  /** The first of some files whose text matches. */
  async firstHolding(paths: readonly string[], pattern: RegExp): Promise<string | undefined> {
    for (const path of paths) if (pattern.test(await this.text(path))) return path;
    return undefined;
  }

  /** The build's own files that a script imports. */
  importsOf(path: string): Promise<ScriptImport[]> {
    return getOrCreate(this.imports, path, async () => {
      const script = this.byPath.get(path);
      const fileOf = (specifier: string): string | undefined =>
        specifier.startsWith(".") ? this.pathIndex().resolveExactly(specifier, path) : undefined;
      const imports = script ? await importsOfScript(script, (specifier) => fileOf(specifier) !== undefined) : [];
      return imports.flatMap(({ specifier, isDynamic }) => {
        const imported = fileOf(specifier);
        return imported ? [{ specifier: imported, isDynamic }] : [];
      });
    });
  }

  /** The scripts and all that they need before they can run. */
  async withStaticImports(paths: readonly string[]): Promise<string[]> {
    const found = new Set(paths);
    for (const path of found)
      for (const { specifier, isDynamic } of await this.importsOf(path)) if (!isDynamic) found.add(specifier);
    return [...found];
  }

  /** Toolchains that pass the same `read` share one reading, as stats can be huge. */
  readJson<T>(path: string, read: (json: RawJson) => T | Promise<T>): Promise<T | undefined> {
    const readings = getOrCreate(this.readings, read, () => new Map<string, Promise<unknown>>());
    const reading = getOrCreate(readings, path, () =>
      this.attempt(path, "JSON", async (file) => read(jsonTextOf(await rangeOf(file)))),
    );
    return reading as Promise<T | undefined>;
  }

  /** A manifest that is written as JavaScript is parsed, and never run. */
  async readScript<T>(path: string, read: (script: StaticScript) => T): Promise<T | undefined> {
    const { StaticScript } = await import("../formats/static-script");
    return this.attempt(path, "JavaScript", async () => read(new StaticScript(await this.text(path))));
  }

  /** Frees what `readJson` has kept. */
  forgetReadings(): void {
    this.readings.clear();
  }

  private pathIndex(): PathIndex {
    return (this.index ??= new PathIndex(this.byPath.keys()));
  }

  private async attempt<T>(
    path: string,
    language: string,
    read: (file: BuildFile) => Promise<T>,
  ): Promise<T | undefined> {
    const file = this.byPath.get(path);
    try {
      return file && (await read(file));
    } catch (error) {
      this.faults.push({ path, cause: causeOf(error, language) });
      return undefined;
    }
  }
}

/** Rethrows what is no fault of the manifest. */
function causeOf(error: unknown, language: string): string {
  if (error instanceof JsonSyntaxError || error instanceof ManifestError) return error.message;
  if (error instanceof SyntaxError || error instanceof RangeError) return `it is not valid ${language}`;
  // By its shape, so that the schema library need not be loaded to recognise its errors.
  const [issue] = (error as { issues?: { path: PropertyKey[] }[] } | null)?.issues ?? [];
  if (issue) return `${issue.path.join(".") || "its content"} is not as its tool writes it`;
  throw error;
}
