import { buffer } from "node:stream/consumers";
import { BuildReader } from "../../analysis/build-reader";
import { nodeHost } from "../../node/host";
import { readInput } from "../../node/read-input";
import { decodeText } from "../../sourcemap/encoding";
import { formatContext, formatFrame, symbolicate } from "../../symbolicate/symbolicate";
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
  const report = target ? build.report : await reportOfStack(stack, build.report, build.reportOf);
  const result = await symbolicate(new BuildReader(report, build.files, nodeHost), stack);
  if (json) return printJson({ ...result, target: report.target });
  if (report.targets.length > 1) printNote(targetText(report));

  const shown = result.frames.find((frame) => frame.context && !frame.isLibrary);
  for (const frame of result.frames) {
    const line = oneLine(
      `${formatFrame(frame)}${frame.reason ? `  (${frame.reason})` : frame.isInlined ? "  (inlined)" : ""}`,
    );
    print(frame.source === null || frame.isLibrary ? styled("dim", line) : line);
    if (frame === shown) print(printable(formatContext(frame)).replace(/^/gm, "    "));
  }
}
