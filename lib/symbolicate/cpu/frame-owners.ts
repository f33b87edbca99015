// Whose code the frames of a CPU profile are.
import type { BuildReader, OpenedFile } from "../../analysis/build-reader";
import { layOut } from "../../analysis/lay-out";
import type { CallNode } from "../../formats/cpu-profile";
import { sourceOf } from "../../formats/layout";
import type { ReportModule } from "../../report/types";
import type { GeneratedText } from "../../sourcemap/generated-text";
import { originalOf, type OriginalPlace } from "../../sourcemap/lookup";
import type { SourceMap } from "../../sourcemap/types";
import { groupBy } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { withoutQuery } from "../../util/paths";
import { ANONYMOUS, GLOBAL } from "../function-namer";
import { functionNameAt } from "../position";

export type Frame = CallNode["frame"];

export interface FrameOwner {
  name: string;
  /** The file of the build, or else the URL of a script that is not in it. */
  file: string;
  module: ReportModule | null;
  /** In the original source, from 1. */
  line: number | null;
}

type OwnerFinder = (frame: Frame) => Promise<FrameOwner>;

const TOP_LEVEL = "(top level)";
const MOST_MISFITS = 0.1;
const NEARBY_BYTES = 80;
// V8 places a function at its parameters, and a class's implicit constructor and fields at the class or its body.
const PARAMETERS = /^(\(|async\b|[\p{ID_Continue}$]+\s*=>|class\b)/u;
// What parameters follow that have no name before them: `=`, `(`, `,` or `return`, and not `f`, `"a b"`, `[a]` or `*`.
const ARROW_LEAD = /(^|[^\p{ID_Continue}$\]"'*\s]|\breturn|\bdefault)\s*$/u;
// The `f` of `function* f`, just before its parameters.
const DECLARED_NAME = /\bfunction\b\s*\*?\s*([\w$]+)\s*$/;

const isTopLevel = (frame: Frame): boolean => !frame.functionName && frame.lineNumber <= 0 && frame.columnNumber <= 0;
export const keyOf = (frame: Frame): string =>
  `${frame.url} ${frame.lineNumber} ${frame.columnNumber} ${frame.functionName}`;
const printedName = (frame: Frame): string => (isTopLevel(frame) ? TOP_LEVEL : frame.functionName || ANONYMOUS);

/** By `keyOf`, the owner of each frame, and the files that have a script's name in the profile but other code. */
export async function findOwners(
  reader: BuildReader,
  frames: Frame[],
): Promise<{ owners: Map<string, FrameOwner>; misfits: string[] }> {
  const index = new PathIndex(reader.report.files.filter(({ kind }) => kind === "js").map(({ path }) => path));
  const owners = new Map<string, FrameOwner>();
  const fitting = new Set<string>();
  const misfits = new Set<string>();
  // One file can have many URLs, which differ in their query.
  const scripts = groupBy(frames, (frame) => frame.url);
  for (const [path, ofFile] of groupBy(scripts, ([url]) => index.resolve(url))) {
    const opened = path ? await reader.open(path) : null;
    let ownerOf: OwnerFinder | undefined;
    for (const [url, inScript] of ofFile) {
      if (opened && isRecordedOn(inScript, opened.generated.text)) {
        fitting.add(opened.entry.path);
        ownerOf ??= ownersIn(reader, opened);
        for (const frame of inScript) owners.set(keyOf(frame), await ownerOf(frame));
        continue;
      }
      if (path) misfits.add(path);
      for (const frame of inScript)
        owners.set(keyOf(frame), { name: printedName(frame), file: withoutQuery(url), module: null, line: null });
    }
  }
  return { owners, misfits: [...misfits].filter((path) => !fitting.has(path)) };
}

function ownersIn(reader: BuildReader, { entry, generated, loaded, map }: OpenedFile): OwnerFinder {
  const layout = layOut(generated, loaded);
  const modules = new Map(entry.modules.map((module) => [`${module.packageRoot} ${module.path}`, module]));
  const whole = entry.thirdParty && !map ? entry.modules[0] : null;
  return async (frame) => {
    const unmapped = { name: printedName(frame), file: entry.path, module: whole, line: null };
    if (!map || isTopLevel(frame) || frame.lineNumber < 0) return unmapped;
    const offset = generated.text.offsetAt(frame.lineNumber, frame.columnNumber);
    const source = sourceOf(layout.owners[layout.spanAt(offset)] ?? -1);
    const sourceName = layout.sourceNames[source];
    if (!sourceName) return unmapped;
    const { path, package: place } = reader.namer.nameOf(sourceName, entry.map?.path ?? entry.path);
    const module = modules.get(`${place?.root} ${path}`) ?? null;
    const original = originalStartOf(frame, map, textBefore(generated.text, offset));
    // The function that a bundler wraps a module in has no original.
    if (original?.source !== source) return { ...unmapped, name: TOP_LEVEL, module };
    const name = (await functionNameAt(map.sources[source], original)) ?? original.name ?? unmapped.name;
    return { name: name === GLOBAL ? TOP_LEVEL : name, file: entry.path, module, line: original.line + 1 };
  };
}

const textBefore = (text: GeneratedText, offset: number): string =>
  text.slice(Math.max(0, offset - NEARBY_BYTES), offset);

/** A name or `function` before the parameters is part of the function. What stands before an arrow function is not. */
function originalStartOf({ lineNumber, columnNumber }: Frame, map: SourceMap, lead: string): OriginalPlace | null {
  return originalOf(map, { line: lineNumber, column: columnNumber }, ARROW_LEAD.test(lead) ? "after" : "before");
}

/** Another version of a script, or another site's of the same name, has no functions where the profile says. */
function isRecordedOn(frames: Frame[], text: GeneratedText): boolean {
  // Names such as "<instance_members_initializer>" are V8's own, for code that is no function.
  const functions = frames.filter(
    (frame) => !isTopLevel(frame) && frame.lineNumber >= 0 && !frame.functionName.startsWith("<"),
  );
  const misfits = functions.filter(({ lineNumber, columnNumber, functionName }) => {
    if (lineNumber >= text.lineCount) return true;
    const offset = text.offsetAt(lineNumber, columnNumber);
    const declared = DECLARED_NAME.exec(textBefore(text, offset))?.[1];
    if (declared && declared !== functionName) return true;
    return !PARAMETERS.test(text.slice(offset, offset + NEARBY_BYTES));
  });
  return misfits.length <= MOST_MISFITS * functions.length;
}
