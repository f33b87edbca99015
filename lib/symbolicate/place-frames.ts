// Decides which file each frame is in. A name only suggests files; the code in them has the last word.
import type { BuildReader } from "../analysis/build-reader";
import type { ReportFile } from "../report/types";
import { firstNonEmpty, groupBy, groupByEach } from "../util/collections";
import { withoutQuery } from "../util/paths";
import { listOf } from "../util/wording";
import { type ExaminedFrame, judge, type Verdict } from "./fit/verdict";
import { type Candidates, fileNameOf, FrameFiles } from "./frame-files";
import type { StackFrame } from "./layouts/stack-frame";
import { FrameLocator, type Question, type Reading } from "./locate-frame";

/** Frames that must be in one file, because they name the same. */
interface Script extends Candidates {
  /** Null for a frame that names none, which is a script of its own. */
  name: string | null;
  questions: Question[];
}

/** A script's frames, read in one of the files that it may be. */
interface Trial {
  file: ReportFile;
  readings: Map<StackFrame, Reading>;
  verdict: Verdict;
  isExamined: boolean;
}

// Each one has to be opened, with its map.
const MOST_CANDIDATES = 200;

/** The frames among these that the code has something to say about. `tops` are the errors' innermost. */
export function examinedIn(readings: Iterable<Reading | undefined>, tops: ReadonlySet<StackFrame>): ExaminedFrame[] {
  return [...readings].flatMap((reading) => {
    if (!reading || "reason" in reading || !reading.evidence) return [];
    const { frame } = reading.located;
    return [{ frame, evidence: reading.evidence, isTop: tops.has(frame) }];
  });
}

export async function placeFrames(
  reader: BuildReader,
  frames: readonly StackFrame[],
  tops: ReadonlySet<StackFrame>,
): Promise<Map<StackFrame, Reading>> {
  const scripts = scriptsOf(new FrameFiles(reader.report), frames);
  const readings = await readInCandidates(new FrameLocator(reader), scripts);
  const choices = scripts.map((script) => {
    const trials = script.files.slice(0, MOST_CANDIDATES).map((file): Trial => {
      const inFile = readings.get(file);
      const own = new Map(script.questions.map(({ frame }) => [frame, inFile?.get(frame) ?? { reason: "" }]));
      const examined = examinedIn(own.values(), tops);
      return { file, readings: own, verdict: judge(examined), isExamined: examined.length > 0 };
    });
    return choose(script, trials);
  });

  const placed = new Map<StackFrame, Reading>();
  const taken = new Set(
    choices.flatMap((choice) => (typeof choice !== "string" && choice.verdict.isProven ? choice.file : [])),
  );
  for (const [index, { name, questions }] of scripts.entries()) {
    let choice = choices[index];
    // Two scripts cannot both be one file. If the other one fits, this one only has the same name.
    if (name && typeof choice !== "string" && choice.verdict.isMismatch && taken.has(choice.file))
      choice = `It is in another script that is called ${fileNameOf(name)}.`;
    for (const { frame } of questions)
      placed.set(frame, typeof choice === "string" ? { reason: choice } : (choice.readings.get(frame) as Reading));
  }
  return placed;
}

function scriptsOf(files: FrameFiles, frames: readonly StackFrame[]): Script[] {
  const keyOf = (frame: StackFrame): string | StackFrame =>
    frame.file ? `${Boolean(frame.place?.isAddress)} ${withoutQuery(frame.file)}` : frame;
  return [...groupBy(frames, keyOf).values()].flatMap((group) => {
    const placed = group.flatMap((frame) => (frame.place ? [{ frame, place: frame.place }] : []));
    if (!placed.length) return [];
    const name = group[0].file;
    const candidates = files.candidatesOf(name, placed[0].place);
    const isPiece = Boolean(candidates.isPiece);
    return [{ ...candidates, name, questions: placed.map((each) => ({ ...each, isPiece })) }];
  });
}

async function readInCandidates(
  locator: FrameLocator,
  scripts: readonly Script[],
): Promise<Map<ReportFile, Map<StackFrame, Reading>>> {
  const readings = new Map<ReportFile, Map<StackFrame, Reading>>();
  for (const [file, inFile] of groupByEach(scripts, ({ files }) => files.slice(0, MOST_CANDIDATES))) {
    const questions = inFile.flatMap((script) => script.questions);
    const found = await locator.read(file, questions);
    readings.set(file, new Map(questions.map(({ frame }, index) => [frame, found[index]])));
  }
  return readings;
}

/** The one file that a script is, or why that cannot be said. */
function choose({ name, files, objection }: Script, trials: readonly Trial[]): Trial | string {
  if (objection !== undefined) {
    const proven = trials.filter(({ verdict }) => verdict.isProven);
    return proven.length === 1 ? proven[0] : objection;
  }
  if (trials.length === 1) return trials[0];

  const paths = (some: readonly Trial[]): string => listOf(some.map(({ file }) => file.path));
  const subject = name ? fileNameOf(name) : "The frame names no file, and";
  const possible = trials.filter(({ verdict }) => !verdict.isMismatch);
  if (!possible.length) {
    // The stack is another build's, and one file is as good as the next to show that.
    return { ...trials[0], readings: withoutPlaces(trials[0], `${subject} fits none of ${paths(trials)}.`) };
  }
  const proven = possible.filter(({ verdict }) => verdict.isProven);
  // A file with no map cannot be ruled out, so only proof puts another before it.
  const likely = possible.filter(({ readings, isExamined }) => !isExamined || isUsual(readings));
  const left = firstNonEmpty(proven, likely, possible);
  if (left.length === 1 && (trials.length === files.length || proven.length)) return left[0];
  return `${subject} could be ${name ? "any of" : "in any of"} ${paths(left)}.`;
}

/** Whether every frame is where an engine usually stops, the innermost too. */
const isUsual = (readings: Trial["readings"]): boolean => !judge(examinedIn(readings.values(), new Set())).misfits.size;

function withoutPlaces({ readings }: Trial, beyond: string): Trial["readings"] {
  return new Map(
    [...readings].map(([frame, reading]) => [
      frame,
      "reason" in reading || !reading.evidence
        ? { reason: beyond }
        : { ...reading, evidence: { ...reading.evidence, beyond } },
    ]),
  );
}
