// What a device calls the code that it runs is seldom what the build calls it.
import type { BuildReader, OpenedFile } from "../analysis/build-reader";
import { isReactNative } from "../report/react-native";
import type { ReportFile } from "../report/types";
import type { GeneratedText } from "../sourcemap/generated-text";
import { hermesFunctionOffsetsOf, ramLineOf, segmentMapOf } from "../sourcemap/metro-fields";
import { readSourceMap } from "../sourcemap/read";
import type { Place, SourceMap } from "../sourcemap/types";
import { readMetroBundle } from "../toolchains/metro/bundle";
import { ramModuleIdOf } from "../toolchains/metro/pieces";
import { getOrCreate } from "../util/collections";
import { baseName, withoutQuery } from "../util/paths";
import type { LocatedFrame } from "./fit/evidence";
import { likelihoodAt } from "./fit/hermes-evidence";
import type { PrintedPlace } from "./layouts/stack-frame";

// The names that React Native's own build scripts give an app's one bundle.
const MAIN_BUNDLE = /^(index(\.\w+)?\.(bundle|jsbundle|hbc)|main\.jsbundle)$/;
const ANY_BUNDLE = /\.(bundle|jsbundle|hbc)$/;
// EAS Update keeps a downloaded bundle in this folder, named by a hash and on Android with no extension.
const UPDATE_FOLDER = "/.expo-internal/";
// Re.Pack's "cart.chunk.bundle" and "cart.container.bundle".
const LOADED_LATER = /\.(chunk|container)\./;
const DEVELOPMENT_SERVER = /^https?:\/\/(localhost|[\d.]+)(:\d+)?\//;
// "12.js" is a module of a RAM bundle, "seg-3.js" a segment, and "seg-3_12.js" a module of that.
const PIECE = /^(?=.+\.js$)(?:seg-(\d+)_?)?(\d+)?\.js$/;
const SENTRY_PREFIX = "app:///";
// Metro's server takes its options after "?", or for JavaScriptCore after "//&".
const OPTIONS = /\/{0,2}&.*/s;

const bundleNameOf = (file: string): string => baseName(withoutQuery(file).replace(OPTIONS, ""));
const isDownloaded = (file: string): boolean => /^https?:/.test(file) && !DEVELOPMENT_SERVER.test(file);

/** The promise implementation that is built into Hermes. */
export const isEngineBytecode = (file: string): boolean => baseName(file) === "InternalBytecode.js";

/** An app's own bundle is on the device. One of that name on a server is another app's, unless the code proves otherwise. */
export const mayBeRemoteBundle = (file: string): boolean => isDownloaded(file) && MAIN_BUNDLE.test(bundleNameOf(file));

/** Whether a name that the build does not have stands for the app's own bundle. */
export function namesMainBundle(file: string, { isAddress }: PrintedPlace): "yes" | "perhaps" | "no" {
  const name = bundleNameOf(file);
  if (isDownloaded(file) || LOADED_LATER.test(name)) return "no";
  if (MAIN_BUNDLE.test(name) || file.includes(UPDATE_FOLDER)) return "yes";
  return isAddress || ANY_BUNDLE.test(name) ? "perhaps" : "no";
}

/** The files that a frame with no file name can be from. */
export const wholeBundlesOf = (code: readonly ReportFile[]): ReportFile[] =>
  code.filter(({ path }) => ramModuleIdOf(path) === null);

/** Those that an app can start from. */
export function mainBundlesOf(code: readonly ReportFile[]): ReportFile[] {
  const bundles = wholeBundlesOf(code).filter(({ path }) => !LOADED_LATER.test(path));
  if (bundles.length > 1 && !isReactNative(bundles)) return [];
  const initial = bundles.filter(({ load }) => load === "initial");
  return initial.length ? initial : bundles;
}

export const isPieceName = (file: string): boolean => PIECE.test(baseName(file));

/** The file whose map describes a build's RAM modules and segments. */
export function holderOfPieces(code: readonly ReportFile[]): ReportFile | undefined {
  const bundles = wholeBundlesOf(code).filter(({ map }) => map);
  return bundles.length === 1 ? bundles[0] : bundles.find(({ kind }) => kind === "ram-bundle");
}

/** The address that a frame of bytecode means, or why there is none. */
export function addressOf(
  file: string | null,
  place: PrintedPlace,
  text: GeneratedText,
  map: SourceMap,
): number | string {
  const { line, column, functionId } = place;
  if (functionId !== undefined) {
    const start = hermesFunctionOffsetsOf(map, line)?.[functionId];
    return typeof start === "number" ? start + column : `The map has no offset for function ${functionId}.`;
  }
  // Sentry's SDK adds 1 to an address, and its older versions do not.
  const wasRaised =
    file?.startsWith(SENTRY_PREFIX) && likelihoodAt(text, map, { line, column: column - 1 }) === "usual";
  return wasRaised ? column - 1 : column;
}

/** Places frames in the RAM modules and segments that have no file of their own. */
export class PieceLocator {
  private readonly segments = new Map<string, SourceMap>();
  private whole: Promise<SourceMap> | undefined;
  private starts: Map<string, number> | undefined;

  constructor(private readonly reader: BuildReader) {}

  async locate(
    opened: OpenedFile,
    file: string,
    { line, column }: Place,
  ): Promise<Pick<LocatedFrame, "map" | "place" | "placeInCode"> | null> {
    const [, segment, moduleId] = PIECE.exec(baseName(file)) ?? [];
    const map = await this.wholeMap(opened.entry.path, segment);
    const firstLine = map && moduleId ? ramLineOf(map, moduleId) : 0;
    if (!map || firstLine === null) return null;

    const { text } = opened.generated;
    this.starts ??= new Map(readMetroBundle(text)?.modules.map(({ id, start }) => [id, text.placeAt(start).line]));
    const lineInCode = segment ? undefined : this.starts.get(moduleId);
    return {
      map,
      place: { line: line + firstLine, column },
      placeInCode: lineInCode === undefined ? null : { line: line + lineInCode, column },
    };
  }

  /** The map as Metro wrote it, or one of its segments, whose lines are those that frames count in. */
  private async wholeMap(path: string, segment: string | undefined): Promise<SourceMap | null> {
    const whole = await (this.whole ??= this.reader.mapBytes(path).then(readSourceMap));
    if (!segment) return whole;
    const bytes = segmentMapOf(whole, segment);
    return bytes && getOrCreate(this.segments, segment, () => readSourceMap(bytes));
  }
}
