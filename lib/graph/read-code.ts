import type { BuildReader } from "../analysis/build-reader";
import { Coverage, readCoverageIn } from "../analysis/coverage";
import type { Host } from "../analysis/host";
import { layOut } from "../analysis/lay-out";
import type { Progress } from "../analysis/measure-shipped";
import { rangeOf } from "../formats/build-file";
import { bitsPerSpan } from "../formats/deflate-walk";
import { REASONS } from "../report/reasons";
import type { ReportFile } from "../report/types";
import { decodeText } from "../sourcemap/encoding";
import { TOOLCHAINS } from "../toolchains/list";
import { isBundlerCode } from "../toolchains/locate-source";
import type { TableSyntax } from "../toolchains/table-syntax";
import type { SplittingHabits } from "../toolchains/toolchain";
import { groupBy, sumOf } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { baseName, withoutQuery } from "../util/paths";
import { listOf } from "../util/wording";
import { assemble, type AssembledGraph } from "./assemble";
import { Draft } from "./draft";
import { graphFromManifests } from "./from-manifests";
import { graphFromTables } from "./from-tables";
import { GraphBuilder, type ImportGraph } from "./import-graph";
import { type MappedImports, readImportMaps } from "./import-maps";
import { graphFromSources, readSources, type Sources } from "./infer";
import { cutScript } from "./units/cut-script";
import { Linker } from "./units/linker";
import { Owners } from "./units/owners";
import { parseScript } from "./units/parse-script";
import type { Script } from "./units/script";
import { NONE } from "./units/unit";

export interface ReadOptions {
  onProgress?(progress: Progress): void;
}

/** A table in a syntax that we do not know is one unit with nearly all of its file's modules inside. */
const UNKNOWN_TABLE = { fewestModules: 10, share: 0.8 };
/** A syntax tree takes some sixty times the size of its minified code. */
const LONGEST_SCRIPT = 25e6;
/** Wrappers are unmapped too, but are never this much of a file. */
const MAP_HOLES = { bytes: 5000, share: 0.25 };
const MAP_OPENING_BYTES = 100;
const SCRIPT_OR_STYLE = /\.([cm]?js|css)$/;
const PAGE_OR_STYLE = /\.(html?|css|webmanifest)$/;
/** SystemJS and AMD chunks name each other in a list that their loader reads. */
const LOADER_CALL = /\b(System\.register|define)\(\s*\[\s*["'`]\.\.?\//;

/** Parses a build's scripts into the graph of their declarations. The code is read, never run. */
export async function readCode(reader: BuildReader, host: Host, options: ReadOptions = {}): Promise<AssembledGraph> {
  const { report } = reader;
  const sources = await readSources(reader);
  const known = (await graphFromManifests(reader)) ?? (await graphFromTables(reader));
  const inferred = graphFromSources(sources) ?? (new GraphBuilder().finish("inferred") as ImportGraph);
  const draft = new Draft(report, known ?? inferred);
  addSources(draft, sources, known && inferred);
  for (const { code, file } of report.findings)
    if (code === "manifest-invalid") draft.gaps.push({ file, message: `${file} cannot be read, so it was not used.` });

  const scripts = await ScriptReader.start(reader, host, draft);
  const total = sumOf(report.files, ({ bytes }) => bytes) || 1;
  let done = 0;
  for (const [file, entry] of report.files.entries()) {
    options.onProgress?.({ path: entry.path, done: done / total });
    done += entry.bytes;
    const isCut = report.basis === "files" && entry.kind === "js" && (await scripts.cut(file, entry));
    if (!isCut) draft.addUncut(file);
  }
  await scripts.finish();
  if (draft.splitting?.tablesSharedModules && report.findings.some(({ code }) => code === "unminified-output"))
    draft.gaps.push({
      message:
        "This bundler leaves unused declarations to the minifier, so without one it saves less than these figures.",
    });
  if (report.basis !== "files")
    draft.gaps.push({ message: "The build's code is absent, so whole modules are counted and not declarations." });
  return assemble(draft);
}

/** `besides` fills in for modules that the bundler's graph lacks, as when it followed a package's own maps. */
function addSources(draft: Draft, { imports, exports }: Sources, besides: ImportGraph | null): void {
  const knownCount = draft.modules.length;
  for (const [path, statements] of imports) draft.statements[draft.moduleAt(path)] = statements;
  for (const [path, names] of exports) draft.exports.set(draft.moduleAt(path), names);
  for (const edge of besides?.edges ?? []) {
    const [from, to] = [edge.from, edge.to].map((module) => draft.moduleAt(besides?.modules[module] ?? ""));
    if (from >= knownCount || to >= knownCount) draft.declare({ ...edge, from, to, isCertain: false });
  }
}

/** Cuts a build's scripts one at a time, so that one syntax tree is in memory at a time. */
class ScriptReader {
  private readonly linker: Linker;
  private readonly paths: PathIndex;
  private readonly indexes: Map<string, number>;
  private readonly assets: Map<string, number>;
  /** By what kept them from being followed. */
  private readonly unfollowed: { path: string; cause: string }[] = [];

  private constructor(
    private readonly reader: BuildReader,
    private readonly host: Host,
    private readonly draft: Draft,
    private readonly syntaxes: readonly TableSyntax[],
    private readonly coverage: Coverage | null,
    private readonly mapped: MappedImports,
  ) {
    const { files } = reader.report;
    this.linker = new Linker(draft.units);
    this.indexes = new Map(files.map(({ path }, file) => [path, file]));
    this.paths = new PathIndex(this.indexes.keys());
    const assets = files.filter(
      ({ path, kind }) => kind !== "js" && !SCRIPT_OR_STYLE.test(path) && !PAGE_OR_STYLE.test(path),
    );
    const named = [...groupBy(assets, ({ path }) => baseName(path))].filter(([, alike]) => alike.length === 1);
    this.assets = new Map(named.map(([name, [{ path }]]) => [name, this.indexes.get(path) ?? NONE]));
  }

  static async start(reader: BuildReader, host: Host, draft: Draft): Promise<ScriptReader> {
    const syntaxes = await Promise.all(TOOLCHAINS.flatMap((toolchain) => toolchain.tableSyntax?.() ?? []));
    const runs = await readCoverageIn(reader.manifests());
    const paths = reader.report.files.map(({ path }) => path);
    const mapped = await readImportMaps(reader, new PathIndex(paths));
    return new ScriptReader(reader, host, draft, syntaxes, runs && new Coverage(runs, paths), mapped);
  }

  /** False if the file is to be taken module by module. */
  async cut(file: number, entry: ReportFile): Promise<boolean> {
    const { draft, linker } = this;
    const { generated, loaded, map } = await this.reader.open(entry.path);
    // Such a table lists each module's imports, and its modules are not shaken.
    if (generated.table) return false;
    const { text } = generated;
    const compressing = this.host.gzip(text.bytes);
    const layout = layOut(generated, loaded);
    const modules = layout.sourceNames.map((name) => (name ? draft.moduleAt(this.reader.namer.pathOf(name)) : NONE));
    const script: Script = {
      unit: file,
      owners: new Owners(text, layout, map, modules),
      paint: new Int32Array(text.bytes.length).fill(file),
      ran: this.coverage?.usedBytesOf(generated) ?? null,
      units: draft.units,
      linker,
      syntaxes: this.syntaxes,
      isRuntime: (module) => isBundlerCode(draft.modules[module]),
      fileAt: (specifier) => this.fileAt(specifier, entry.path),
      assetAt: (string) =>
        this.assets.size && string.length < 500 ? this.assets.get(baseName(withoutQuery(string))) : undefined,
    };
    if (script.ran) draft.covered.add(file);

    const first = draft.units.all.length;
    const code = text.slice(0, generated.links.comments[0]?.start ?? text.bytes.length);
    const cause = this.tryToCut(script, code, first);
    const gzip = await compressing;
    if (cause) {
      draft.units.truncate(first);
      linker.truncate(first);
      linker.define({ file }, { unit: file, exports: new Map(), root: NONE });
      this.unfollowed.push({ path: entry.path, cause });
      return false;
    }
    if (LOADER_CALL.test(code.slice(0, 5000)))
      this.unfollowed.push({
        path: entry.path,
        cause: "imports other chunks through a loader, so all that they export is taken to stay",
      });
    const unmapped = entry.unattributed.find(({ reason }) => reason === REASONS.unmapped)?.bytes ?? 0;
    if (entry.modules.length && unmapped > Math.max(MAP_HOLES.bytes, entry.bytes * MAP_HOLES.share))
      this.unfollowed.push({
        path: entry.path,
        cause: "has much code that its map gives no source, so more may go with a module than is shown",
      });
    measureUnits(script, entry, gzip);
    draft.splitting ??= await this.splittingOf(entry, code, map?.sources[0]?.name ?? "");
    return true;
  }

  async finish(): Promise<void> {
    const { draft, linker } = this;
    const { files } = this.reader.report;
    // An asset that a page or a style sheet names stays, whatever becomes of the scripts.
    for (const { path } of this.assets.size ? files.filter((file) => PAGE_OR_STYLE.test(file.path)) : []) {
      const text = decodeText((await this.reader.fileAt(path)?.read()) ?? new Uint8Array());
      for (const word of new Set(text.split(/[\s"'()/?#,=<>]+/))) {
        const asset = this.assets.get(word);
        if (asset !== undefined) draft.units.link(this.indexes.get(path) ?? NONE, asset, "uses");
      }
    }
    for (const file of this.assets.values()) linker.define({ file }, { unit: file, exports: new Map(), root: NONE });
    linker.linkAll();
    for (const root of linker.roots()) draft.scopeRoots.add(root);
    for (const [cause, group] of groupBy(this.unfollowed, ({ cause }) => cause)) {
      const paths = group.map(({ path }) => path);
      draft.gaps.push({
        file: paths[0],
        message: `${paths.length > 1 ? "Each of " : ""}${listOf(paths, 2)} ${cause}.`,
      });
    }
  }

  private async splittingOf({ map }: ReportFile, code: string, source: string): Promise<SplittingHabits | undefined> {
    const file = this.reader.fileAt(map?.path);
    const mapOpening = file
      ? decodeText((await rangeOf(file)).slice(0, Math.min(file.size, MAP_OPENING_BYTES)).load())
      : "";
    const evidence = { code, source, mapOpening, manifests: this.reader.report.leftOut.map(({ kind }) => kind) };
    return TOOLCHAINS.find(({ splitting }) => splitting?.wrote(evidence))?.splitting;
  }

  /** Gives what went wrong, or null. */
  private tryToCut(script: Script, code: string, first: number): string | null {
    const fallback = "so its modules are counted whole, by the imports in their sources";
    if (code.length > LONGEST_SCRIPT) return `is too large to parse, ${fallback}`;
    try {
      cutScript(script, parseScript(code));
    } catch (error) {
      if (error instanceof RangeError) return `is nested too deeply to follow, ${fallback}`;
      // Syntax that is newer than the scope analyser must not sink the rest of the build.
      if (!(error instanceof SyntaxError)) return `has syntax that cannot be followed, ${fallback}`;
      // The parser's own message quotes the code, and this is shown to people who may not read that.
      const { loc } = error as { loc?: { start: { line: number; column: number } } };
      return `cannot be parsed${loc ? ` at ${loc.start.line}:${loc.start.column}` : ""}, ${fallback}`;
    }
    const units = this.draft.units.all.slice(first);
    const moduleCount = units.filter(({ role }) => role === "module").length;
    // A unit's inlined pieces follow it directly.
    let [run, longestRun] = [0, 0];
    for (const { role } of units)
      if (role !== "module") longestRun = Math.max(longestRun, (run = role === "inlined" ? run + 1 : 0));
    const isOneLump = longestRun >= Math.max(UNKNOWN_TABLE.fewestModules, moduleCount * UNKNOWN_TABLE.share);
    return isOneLump ? `joins its modules in a way that is not known, ${fallback}` : null;
  }

  private fileAt(specifier: string, from: string): number | undefined {
    const path = specifier.startsWith(".")
      ? this.paths.resolveExactly(specifier, from)
      : this.paths.resolve(specifier, from);
    return this.indexes.get(path ?? this.mapped(specifier, from) ?? "");
  }
}

/** Gives each unit its bytes and its share of the gzip stream. They add up to the file's, in whatever encoding it is. */
function measureUnits({ paint, units, unit: file }: Script, entry: ReportFile, gzip: Uint8Array): void {
  const ends: number[] = [];
  for (let at = 1; at <= paint.length; at++) if (paint[at] !== paint[at - 1]) ends.push(at);
  const bits = bitsPerSpan(gzip, ends);
  const [bytesPerByte, gzipPerBit] = [entry.bytes / paint.length, entry.gzip / gzip.length / 8];
  const rest = Object.assign(units.all[file], { bytes: entry.bytes, gzip: entry.gzip });
  ends.forEach((end, span) => {
    const unit = units.all[paint[end - 1]];
    const size = { bytes: (end - (ends[span - 1] ?? 0)) * bytesPerByte, gzip: bits[span] * gzipPerBit };
    for (const metric of ["bytes", "gzip"] as const) {
      unit[metric] += size[metric];
      rest[metric] -= size[metric];
    }
  });
}
