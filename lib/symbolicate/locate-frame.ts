import type { BuildReader } from "../analysis/build-reader";
import type { ReportFile } from "../report/types";
import { originalOf } from "../sourcemap/lookup";
import type { SourceMap } from "../sourcemap/types";
import { getOrCreate } from "../util/collections";
import { plural } from "../util/wording";
import { type Evidence, type LocatedFrame, ownNameIn } from "./fit/evidence";
import { examineBytecode } from "./fit/hermes-evidence";
import { examineScript } from "./fit/script-evidence";
import { fileNameOf } from "./frame-files";
import type { PrintedPlace, StackFrame } from "./layouts/stack-frame";
import { functionNameAt } from "./position";
import { addressOf, PieceLocator } from "./react-native-frames";

/** A frame as it reads in one file: where it lies and what the code there says of it, or why it has no place. */
export type Reading = { located: LocatedFrame; evidence: Evidence | null } | { reason: string };

export interface Question {
  frame: StackFrame;
  place: PrintedPlace;
  /** It is in a module or segment inside the file. */
  isPiece: boolean;
}

/** Reads frames as if they were in a given file. */
export class FrameLocator {
  private readonly pieces: PieceLocator;
  /** By map and line. One line of minified code can have all of a map's mappings. */
  private readonly onlyColumns = new Map<SourceMap, Map<number, number | string>>();

  constructor(private readonly reader: BuildReader) {
    this.pieces = new PieceLocator(reader);
  }

  /** All frames of a file are asked about at once, as its code is parsed around them. */
  async read(file: ReportFile, questions: readonly Question[]): Promise<Reading[]> {
    this.onlyColumns.clear();
    const places: (LocatedFrame | string)[] = [];
    for (const question of questions) places.push(await this.locate(file, question));
    const located = places.filter((each) => typeof each !== "string");
    const text = located[0]?.opened.generated.text;
    const found = text?.language === "js" ? await examineScript(text, located) : located.map(examineBytecode);

    const readings = new Map<LocatedFrame, Reading>();
    for (const [index, each] of located.entries()) {
      const evidence = found[index];
      const isRenamed = evidence?.name === "other" && (evidence.mayBeRenamed() || (await hasOriginalName(each)));
      readings.set(each, { located: each, evidence: isRenamed ? { ...evidence, name: "unknown" } : evidence });
    }
    return places.map((each) => (typeof each === "string" ? { reason: each } : (readings.get(each) as Reading)));
  }

  private async locate(
    { path, kind }: ReportFile,
    { frame, place, isPiece }: Question,
  ): Promise<LocatedFrame | string> {
    const opened = await this.reader.open(path);
    const { map, loaded } = opened;
    if (!loaded) return `${path} has no map.`;
    if (loaded.outcome.status === "invalid") return `The map of ${path} cannot be read.`;
    if (!map) return `The map of ${path} describes other code.`;

    const { line } = place;
    const isScript = kind === "js" || kind === "ram-bundle";
    const column = isScript
      ? Math.max(0, place.column - Number(!place.isZeroBased))
      : addressOf(frame.file, place, opened.generated.text, map);
    if (typeof column === "string") return column;
    const placeInCode = opened.generated.bytes.length ? { line, column } : null;
    const found = isPiece
      ? await this.pieces.locate(opened, frame.file ?? "", { line, column })
      : { map, place: { line, column }, placeInCode };
    if (!found) return `This build has no ${fileNameOf(frame.file ?? "")}.`;
    if (!place.hasNoColumn) return { frame, opened, ...found };

    const ofMap = getOrCreate(this.onlyColumns, found.map, () => new Map<number, number | string>());
    const only = getOrCreate(ofMap, found.place.line, () => onlyColumnOf(found.map, found.place.line));
    if (typeof only === "string") return `The frame has no column, and line ${line + 1} of ${path} holds ${only}.`;
    return { frame, opened, ...found, place: { line: found.place.line, column: only } };
  }
}

/** The first mapped column of a line that came from one original line. Otherwise, what it holds. */
function onlyColumnOf({ mappings, sources }: SourceMap, line: number): number | string {
  const [held, lines] = [new Set<number>(), new Set<number>()];
  let column: number | undefined;
  for (let index = mappings.firstFrom(line, 0), end = mappings.firstFrom(line + 1, 0); index < end; index++) {
    if (mappings.source[index] < 0 || sources[mappings.source[index]].name === null) continue;
    column ??= mappings.column[index];
    held.add(mappings.source[index]);
    lines.add(mappings.originalLine[index]);
  }
  if (held.size > 1) return plural(held.size, "source");
  return lines.size > 1 ? `${plural(lines.size, "line")} of its source` : (column ?? 0);
}

/** Bundlers can give a minified function its name back when the program starts. */
async function hasOriginalName({ frame, map, place }: LocatedFrame): Promise<boolean> {
  const printed = ownNameIn(frame.functionName);
  const original = printed && originalOf(map, place);
  const name = original && (await functionNameAt(map.sources[original.source], original));
  return Boolean(printed && name && name.split(/[.#]/).includes(printed));
}
