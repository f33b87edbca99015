import type { StackFrame } from "../layouts/stack-frame";
import { type Engine, ENGINES } from "./engines";
import type { Evidence } from "./evidence";

export interface ExaminedFrame {
  frame: StackFrame;
  evidence: Evidence;
  /** The innermost frame of its error, which need not be a call. */
  isTop: boolean;
}

export interface Verdict {
  isMismatch: boolean;
  /** What is wrong with each frame that does not fit. */
  misfits: Map<StackFrame, string>;
  /** The code agrees in more ways than chance would explain. */
  isProven: boolean;
}

// A sound stack can have one oddity, such as a `valueOf` or a renamed function, and a long one a few.
const ODDITIES_TO_DOUBT = 2;
const FRAMES_PER_ODDITY = 5;
// A usual place and a name that agrees each count as one.
const AGREEMENTS_TO_PROVE = 2;

/** Whether frames could have come from this code. One engine wrote them all, so one has to explain them all. */
export function judge(frames: readonly ExaminedFrame[]): Verdict {
  const isWrittenAs = (engine: Engine): boolean =>
    frames.every(({ frame }) => (frame.notation ?? engine.notation) === engine.notation);
  const likely = ENGINES.filter(isWrittenAs);
  const verdicts = ENGINES.flatMap((engine) => {
    const verdict = judgeAs(engine, frames);
    // Tools rewrite one engine's frames in another's notation, but that excuses nothing else.
    return !likely.length || likely.includes(engine) || verdict.isProven ? [verdict] : [];
  });
  // Any mismatch is worse than any number of misfits in a stack that fits.
  const badness = ({ isMismatch, misfits, isProven }: Verdict): number =>
    (isMismatch ? frames.length + 1 : 0) + misfits.size - Number(isProven);
  return verdicts.reduce((best, verdict) => (badness(verdict) < badness(best) ? verdict : best));
}

function judgeAs(engine: Engine, frames: readonly ExaminedFrame[]): Verdict {
  const misfits = new Map<StackFrame, string>();
  // Recursion repeats a frame, which adds no evidence.
  const [seen, oddPlaces, oddNames, usualPlaces, sameNames] = Array.from({ length: 5 }, () => new Set<string>());
  let isImpossible = false;
  for (const [index, { frame, evidence, isTop }] of frames.entries()) {
    const inner = frames[index - 1];
    const isDouble = inner?.evidence.name === "same" && inner.frame.functionName === frame.functionName;
    if (engine.doublesAsyncFrames && isDouble && !evidence.isBytecode) continue;
    const key = `${frame.file}:${frame.place?.line}:${frame.place?.column}`;
    const likelihood = evidence.likelihood(engine);
    const isExcused =
      engine.misplacesClassFields && frame.functionName === null && !evidence.beyond && !evidence.isBytecode;
    seen.add(key);
    if (likelihood === "usual") usualPlaces.add(key);
    if (evidence.name === "same") sameNames.add(key);
    if (likelihood === "never" || (likelihood === "rare" && !isTop)) {
      isImpossible ||= likelihood === "never" && !isExcused;
      oddPlaces.add(key);
      misfits.set(frame, evidence.oddPlace);
    }
    if (evidence.name === "other" && !isExcused) {
      oddNames.add(key);
      if (likelihood !== "usual") oddPlaces.add(key);
      misfits.set(frame, evidence.oddName);
    }
  }
  const oddities = oddPlaces.size + oddNames.size;
  const hasManyOddities = oddities >= Math.max(ODDITIES_TO_DOUBT, seen.size / FRAMES_PER_ODDITY);
  return {
    isMismatch: isImpossible || hasManyOddities || oddNames.size > sameNames.size,
    misfits,
    isProven: !misfits.size && usualPlaces.size + sameNames.size >= AGREEMENTS_TO_PROVE,
  };
}
