import type { BuildReader, OpenedFile } from "../analysis/build-reader";
import { Coverage, readCoverageIn } from "../analysis/coverage";
import type { Host } from "../analysis/host";
import { layOut } from "../analysis/lay-out";
import { rangeOf } from "../formats/build-file";
import { REASONS } from "../report/reasons";
import type { Report, ReportFile } from "../report/types";
import { decodeText } from "../sourcemap/encoding";
import { isBundlerCode } from "../toolchains/bundler-habits";
import { TOOLCHAINS } from "../toolchains/list";
import type { TableSyntax } from "../toolchains/table-syntax";
import type { SplittingHabits } from "../toolchains/toolchain";
import { groupBy, unique } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { listOf } from "../util/wording";
import { AssetNames } from "./asset-names";
import type { Draft } from "./draft";
import { type MappedImports, readImportMaps } from "./import-maps";
import { cutScript } from "./units/cut-script";
import { Linker } from "./units/linker";
import { measureUnits } from "./units/measure-units";
import { Owners } from "./units/owners";
import { parseScript } from "./units/parse-script";
import type { Script } from "./units/script";
import { NONE, type Unit } from "./units/unit";

/** A table in a syntax that we do not know is one unit with nearly all of its file's modules inside. */
const UNKNOWN_TABLE = { fewestModules: 10, share: 0.8 };
/** A syntax tree takes some sixty times the size of its minified code. */
const LONGEST_SCRIPT = 25e6;
/** Wrappers are unmapped too, but are never this much of a file. */
const MAP_HOLES = { bytes: 5000, share: 0.25 };
const MAP_OPENING_BYTES = 100;
/** SystemJS and AMD chunks name each other in a list that their loader reads: `System.register(["./a.js"], …)`. */
const LOADER_CALL = /\b(System\.register|define)\(\s*\[\s*["'`]\.\.?\//;
const LOADER_CALL_WITHIN = 5000;

/** Cuts a build's scripts one at a time, so that one syntax tree is in memory at a time. */
export class ScriptReader {
  private readonly linker: Linker;
  private readonly paths: PathIndex;
  private readonly indexes: Map<string, number>;
  private readonly kindsLeftOut: Report["leftOut"][number]["kind"][];
  private readonly assets: AssetNames;
  /** Each script that was not followed, or not wholly, and why. */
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
    this.kindsLeftOut = unique(reader.report.leftOut.map(({ kind }) => kind));
    this.assets = new AssetNames(reader);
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
    const opened = await this.reader.open(entry.path);
    // Such a table lists each module's imports, and its modules are not shaken.
    if (opened.generated.table) return false;
    const { text, links } = opened.generated;
    const compressing = this.host.gzip(text.bytes);
    const script = this.scriptOf(file, opened);
    if (script.ran) draft.covered.add(file);

    const first = draft.units.all.length;
    const code = text.slice(0, links.comments[0]?.start ?? text.bytes.length);
    const failure = tryToCut(script, code);
    const gzip = await compressing;
    if (failure) {
      draft.units.truncate(first);
      linker.truncate(first);
      linker.defineWholeFile(file);
      const cause = `${failure}, so its modules are counted whole, by the imports in their sources`;
      this.unfollowed.push({ path: entry.path, cause });
      return false;
    }
    for (const cause of doubtsAbout(entry, code)) this.unfollowed.push({ path: entry.path, cause });
    measureUnits(script, entry, gzip);
    draft.splitting ??= await this.splittingOf(entry, code, opened.map?.sources[0]?.name ?? "");
    return true;
  }

  async finish(): Promise<void> {
    const { draft, linker } = this;
    // An asset that a page or a style sheet names stays, whatever becomes of the scripts.
    for (const [file, { path }] of this.reader.report.files.entries())
      for (const asset of await this.assets.namedIn(path)) draft.units.link(file, asset, "uses");
    for (const file of this.assets.files) linker.defineWholeFile(file);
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

  private scriptOf(file: number, { entry, generated, loaded, map }: OpenedFile): Script {
    const { draft } = this;
    const layout = layOut(generated, loaded);
    const modules = layout.sourceNames.map((name) => (name ? draft.moduleAt(this.reader.namer.pathOf(name)) : NONE));
    return {
      unit: file,
      owners: new Owners(generated.text, layout, map, modules),
      paint: new Int32Array(generated.text.bytes.length).fill(file),
      ran: this.coverage?.usedBytesOf(generated) ?? null,
      units: draft.units,
      linker: this.linker,
      syntaxes: this.syntaxes,
      isRuntime: (module) => isBundlerCode(draft.modules[module]),
      fileAt: (specifier) => this.fileAt(specifier, entry.path),
      assetAt: (string) => this.assets.namedBy(string),
    };
  }

  private async splittingOf({ map }: ReportFile, code: string, source: string): Promise<SplittingHabits | undefined> {
    const file = this.reader.fileAt(map?.path);
    const mapOpening = file
      ? decodeText((await rangeOf(file)).slice(0, Math.min(file.size, MAP_OPENING_BYTES)).load())
      : "";
    const evidence = { code, source, mapOpening, manifests: this.kindsLeftOut };
    return TOOLCHAINS.find(({ splitting }) => splitting?.wrote(evidence))?.splitting;
  }

  private fileAt(specifier: string, from: string): number | undefined {
    const path = specifier.startsWith(".")
      ? this.paths.resolveExactly(specifier, from)
      : this.paths.resolve(specifier, from);
    return this.indexes.get(path ?? this.mapped(specifier, from) ?? "");
  }
}

/** Gives what kept it from being cut, or null. */
function tryToCut(script: Script, code: string): string | null {
  if (code.length > LONGEST_SCRIPT) return "is too large to parse";
  const first = script.units.all.length;
  try {
    cutScript(script, parseScript(code));
  } catch (error) {
    if (error instanceof RangeError) return "is nested too deeply to follow";
    // Syntax that is newer than the scope analyser must not sink the rest of the build.
    if (!(error instanceof SyntaxError)) return "has syntax that cannot be followed";
    // The parser's own message quotes the code, and this is shown to people who may not read that.
    const { loc } = error as { loc?: { start: { line: number; column: number } } };
    return loc ? `cannot be parsed at ${loc.start.line}:${loc.start.column}` : "cannot be parsed";
  }
  return hasUnknownTable(script.units.all.slice(first)) ? "joins its modules in a way that is not known" : null;
}

function hasUnknownTable(units: readonly Unit[]): boolean {
  let moduleCount = 0;
  // A unit's inlined pieces follow it directly.
  let pieces = 0;
  let mostPieces = 0;
  for (const { role } of units) {
    if (role === "module") moduleCount++;
    else pieces = role === "inlined" ? pieces + 1 : 0;
    mostPieces = Math.max(mostPieces, pieces);
  }
  return mostPieces >= Math.max(UNKNOWN_TABLE.fewestModules, moduleCount * UNKNOWN_TABLE.share);
}

/** What makes the figures of a script less sure, though it was cut. */
function doubtsAbout(entry: ReportFile, code: string): string[] {
  const doubts: string[] = [];
  if (LOADER_CALL.test(code.slice(0, LOADER_CALL_WITHIN)))
    doubts.push("imports other chunks through a loader, so all that they export is taken to stay");
  const unmapped = entry.unattributed.find(({ reason }) => reason === REASONS.unmapped)?.bytes ?? 0;
  if (entry.modules.length && unmapped > Math.max(MAP_HOLES.bytes, entry.bytes * MAP_HOLES.share))
    doubts.push("has much code that its map gives no source, so more may go with a module than is shown");
  return doubts;
}
