import { buffer } from "node:stream/consumers";
import { BuildReader } from "../../analysis/build-reader";
import { nodeHost } from "../../node/host";
import { readInput } from "../../node/read-input";
import type { Report } from "../../report/types";
import { decodeText } from "../../sourcemap/encoding";
import { formatContext, formatFrame, type Frame } from "../../symbolicate/frame";
import { fitOfStack } from "../../symbolicate/stack-fit";
import { symbolicate, type Symbolication } from "../../symbolicate/symbolicate";
import { reportOfStack } from "../../symbolicate/target-of-stack";
import { oneLine, print, printable, printJson, printNote, styled } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { targetText } from "./report-text";

export async function run(
  location: string,
  stackFile: string | undefined,
  { target, json }: { target?: string; json?: boolean },
): Promise<void> {
  const isPiped = !stackFile || stackFile === "-";
  if (isPiped && process.stdin.isTTY) printNote("Paste the stack, then press Ctrl-D.");
  const stack = decodeText(isPiped ? await buffer(process.stdin) : await readInput(stackFile));
  const build = await analyzeBuild(location, { target });
  const readerOf = (each: Report): BuildReader => new BuildReader(each, build.files, nodeHost);
  const report = target
    ? build.report
    : await reportOfStack(stack, build.report, build.reportOf, (each) => fitOfStack(readerOf(each), stack));
  const result = await symbolicate(readerOf(report), stack);
  for (const { code, message } of result.warnings) printNote(`Warning: ${message} [${code}]`);
  if (json) return printJson({ ...result, target: report.target });
  if (report.targets.length > 1) printNote(targetText(report));
  printErrors(result);
}

function printErrors({ frames, errors }: Symbolication): void {
  for (const [index, { message, isCause, firstFrame }] of errors.entries()) {
    if (index > 0) print("");
    const heading = isCause ? `Caused by: ${message ?? ""}` : message;
    // One error's frames stand alone, so that a script can take the first line for the first frame.
    if (heading && errors.length > 1) print(styled("bold", oneLine(heading)));

    const own = frames.slice(firstFrame, errors[index + 1]?.firstFrame);
    const shown = own.find((frame) => frame.context && !frame.isLibrary);
    for (const frame of own) {
      printFrame(frame);
      if (frame === shown) print(printable(formatContext(frame)).replace(/^/gm, "    "));
    }
  }
}

function noteOn({ reason, doubt, isInlined, isNamedByCaller }: Frame): string | undefined {
  if (doubt) return `Does not fit: ${doubt}`;
  if (isInlined) return "inlined";
  return isNamedByCaller ? "as its caller names it" : reason;
}

function printFrame(frame: Frame): void {
  const note = noteOn(frame);
  const line = oneLine(note ? `${formatFrame(frame)}  (${note})` : formatFrame(frame));
  if (frame.doubt) print(styled("yellow", line));
  else print(frame.source === null || frame.isLibrary ? styled("dim", line) : line);
}
