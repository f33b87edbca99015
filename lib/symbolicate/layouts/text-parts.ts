import { shorten } from "../../util/wording";
import { findFrames } from "./find-frames";
import { plainLines } from "./plain-lines";
import type { ErrorHeading, StackFrame, StackPart } from "./stack-frame";

const LONGEST_MESSAGE = 300;
// "TypeError: x is null", "Error [ERR_X]: no", or just "Error". A log's "Error:" before every line has no message.
const ERROR_MESSAGE = /\b(?:[A-Z]\w{0,60})?(?:Error|Exception)(?: \[\w+\])?: +\S.*|^\s*\w{0,60}Error$|\bUncaught \S.*/;
// Safari's frame for a native function with no name.
const NATIVE_CODE = "[native code]";
const CAUSE = /\bcaused by:|\[cause\]:|^\s*cause:/i;
// A script's frame that a log cut short: "at f (https://a.test/main.js:1:".
const CUT_OFF = /(?:^|\s)at (?:\S[^(]{0,300} \()?(?:[a-z-]+:\/|\/)[^\s)]*$/;
const LONGEST_CUT_OFF = 1000;
// React Native's native side ends the message with this, and writes the frames after it with their columns from 0.
const NATIVE_REPORT = /, stack:\s*$/;

function headingIn(text: string): ErrorHeading | null {
  const cause = CAUSE.exec(text);
  const message = cause ? text.slice(cause.index + cause[0].length) : ERROR_MESSAGE.exec(text)?.[0];
  if (message === undefined) return null;
  const plain = message.replace(NATIVE_REPORT, "").trim();
  return { message: shorten(plain, LONGEST_MESSAGE) || null, isCause: cause !== null };
}

/** The frames and error messages in text that has no structure of its own. */
export function partsOfText(text: string): StackPart[] {
  const parts: StackPart[] = [];
  let isNativeReport = false;
  const readBetweenFrames = (between: string): void => {
    const heading = headingIn(between);
    if (heading) parts.push(heading);
    isNativeReport = NATIVE_REPORT.test(between) || (isNativeReport && !heading);
  };

  for (const line of plainLines(text)) {
    const { found, rest } = findFrames(line);
    for (const { before, frame } of found) {
      readBetweenFrames(before);
      // Only those reports leave the file out: "render@1:2345".
      const isLowered = frame.notation === "@" && (isNativeReport || frame.file === null);
      parts.push(frame.place && isLowered ? { ...frame, place: { ...frame.place, isZeroBased: true } } : frame);
    }
    const placeless = nativeFrameIn(rest) ?? cutOffFrameIn(rest);
    if (placeless) parts.push(placeless);
    else readBetweenFrames(rest);
  }
  return parts;
}

function nativeFrameIn(text: string): StackFrame | null {
  return text.trim() === NATIVE_CODE ? { text: NATIVE_CODE, functionName: null, file: null, place: null } : null;
}

function cutOffFrameIn(text: string): StackFrame | null {
  const match = text.length < LONGEST_CUT_OFF && !ERROR_MESSAGE.test(text) ? CUT_OFF.exec(text) : null;
  const isFrame = match && (match[0].includes("(") || !text.slice(0, match.index).trim());
  return isFrame ? { text: match[0].trim(), functionName: null, file: null, place: null, isCutOff: true } : null;
}
