import { buffer } from "node:stream/consumers";
import { readInput } from "../../node/read-input";
import { decodeText } from "../../sourcemap/encoding";
import { formatContext, formatFrame, symbolicate } from "../../symbolicate/symbolicate";
import { oneLine, print, printable, printJson, printNote, styled } from "../io/output";
import { openBuild } from "./analyze-build";

export async function run(
  location: string,
  stackFile: string | undefined,
  { json }: { json?: boolean },
): Promise<void> {
  const isPiped = !stackFile || stackFile === "-";
  if (isPiped && process.stdin.isTTY) printNote("Paste the stack, then press Ctrl-D.");
  const stack = decodeText(isPiped ? await buffer(process.stdin) : await readInput(stackFile));
  const result = await symbolicate(await openBuild(location), stack);
  if (json) return printJson(result);

  const shown = result.frames.find((frame) => frame.context && !frame.isLibrary);
  for (const frame of result.frames) {
    const line = oneLine(
      `${formatFrame(frame)}${frame.reason ? `  (${frame.reason})` : frame.isInlined ? "  (inlined)" : ""}`,
    );
    print(frame.source === null || frame.isLibrary ? styled("dim", line) : line);
    if (frame === shown) print(printable(formatContext(frame)).replace(/^/gm, "    "));
  }
}
