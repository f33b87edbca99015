import type { BuildReader } from "../analysis/build-reader";
import { sumOf } from "../util/collections";
import type { StackFit } from "./best-fit";
import { fromMetroFrame, type MetroFrame } from "./metro-protocol";
import { parseErrors } from "./parse-stack";
import { resolveErrors } from "./resolve-frames";

// The first frames tell as much as all of them.
const MOST_ERRORS = 10;
const MOST_FRAMES = 100;

/** How well a stack fits a build, for choosing among releases or targets that name their files alike. */
export async function fitOfStack(reader: BuildReader, stack: string | readonly MetroFrame[]): Promise<StackFit> {
  const printed =
    typeof stack === "string" ? parseErrors(stack).map(({ frames }) => frames) : [stack.map(fromMetroFrame)];
  const errors = await resolveErrors(
    reader,
    printed.slice(0, MOST_ERRORS).map((frames) => frames.slice(0, MOST_FRAMES)),
  );
  if (errors.some(({ verdict }) => verdict.isMismatch)) return "mismatch";
  if (!sumOf(errors, ({ checked }) => checked)) return "unknown";
  return errors.some(({ verdict }) => verdict.misfits.size) ? "plausible" : "exact";
}
