// One stats file can describe several compilations, each with a folder and a target of its own.
import { maxBy } from "../../util/collections";
import { baseName, commonPrefixLength, folderOf, joinPath, withoutQuery } from "../../util/paths";
import type { Build } from "../build";
import { BROWSER, SERVER } from "../toolchain";
import type { Compilation } from "./stats";

export interface PlacedCompilation extends Compilation {
  /** Undefined where nothing tells. */
  target: string | undefined;
  /** Where its files are in the build, if that differs between compilations. */
  folder: string | null;
}

// Stats do not record the `target` option, but the runtime and the externals follow from it.
const BROWSER_RUNTIME = /^(webpack|rspack)\/runtime\/(jsonp|load[ _]script|css[ _]loading|import[ _]?scripts)/i;
const SERVER_RUNTIME = /^(webpack|rspack)\/runtime\/(require|read_?file)[ _]chunk[ _]loading/i;
const NODE_EXTERNAL = /^external (node-commonjs |.*"node:)/;
const SERVER_NAME = /^(server|ssr|node)$/i;

export function placeCompilations(compilations: Compilation[], statsPath: string, build: Build): PlacedCompilation[] {
  const outputs = compilations.map(({ outputPath }) => joinPath(outputPath ?? "").split("/"));
  const shared = Math.min(...outputs.map((segments) => commonPrefixLength(segments, outputs[0])));
  const haveOneFolder = outputs.every((segments) => segments.length === shared);
  return compilations.map((compilation, index) => ({
    ...compilation,
    target: targetOf(compilation, compilations.length > 1),
    folder: haveOneFolder ? null : findFolder(compilation, outputs[index], shared, statsPath, build),
  }));
}

function targetOf({ modules, name, outputPath }: Compilation, hasSiblings: boolean): string | undefined {
  const has = (pattern: RegExp): boolean =>
    modules.some((module) => pattern.test(module.name ?? "") || pattern.test(module.identifier ?? ""));
  if (has(BROWSER_RUNTIME)) return BROWSER.target;
  if (has(SERVER_RUNTIME) || has(NODE_EXTERNAL)) return SERVER.target;
  const isCalledServer = [name ?? "", baseName(joinPath(outputPath ?? ""))].some((each) => SERVER_NAME.test(each));
  return hasSiblings && isCalledServer ? SERVER.target : undefined;
}

/** The output path is the build machine's. Some end of it is in the build, beside the stats or above them. */
function findFolder(
  { assets }: Compilation,
  output: string[],
  shared: number,
  statsPath: string,
  build: Build,
): string {
  const ends = Array.from({ length: shared + 1 }, (_, extra) => output.slice(shared - extra).join("/"));
  const candidates = [folderOf(statsPath), ""].flatMap((start) => ends.map((end) => joinPath(start, end)));
  const countIn = (folder: string): number =>
    assets.filter(({ name }) => build.has(joinPath(folder, withoutQuery(name)))).length;
  // Failing that, the build is this compilation's own folder, which its files' sizes must bear out.
  const isHere = assets.some(
    ({ name, size }) => build.sizeOf(joinPath(folderOf(statsPath), withoutQuery(name))) === size,
  );
  const best = maxBy(candidates, countIn) ?? "";
  return !countIn(best) && isHere ? folderOf(statsPath) : best;
}
