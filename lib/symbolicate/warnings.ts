import { withoutHashes } from "../report/hashed-names";
import type { Report } from "../report/types";
import { sumOf } from "../util/collections";
import { baseName } from "../util/paths";
import { formatCount, plural } from "../util/wording";
import { fileNameOf } from "./frame-files";
import type { StackFrame } from "./layouts/stack-frame";
import type { ResolvedError } from "./resolve-frames";
import type { STACK_WARNING_CODES } from "./warning-codes";

export interface StackWarning {
  code: (typeof STACK_WARNING_CODES)[number];
  message: string;
}

/** Says that a stack looks like another build's, if it does. */
export function mismatchWarnings(
  report: Report,
  printed: readonly StackFrame[],
  errors: readonly ResolvedError[],
): StackWarning[] {
  const message = misfitMessage(errors) ?? otherHashMessage(report, printed, errors);
  return message ? [{ code: "stack-mismatch", message }] : [];
}

function misfitMessage(errors: readonly ResolvedError[]): string | null {
  const doubted = errors.filter(({ verdict }) => verdict.isMismatch);
  if (!doubted.length) return null;
  const subject =
    doubted.length === errors.length ? "This stack" : `The stack of ${doubted.length} of these ${errors.length} errors`;
  const misfits = sumOf(doubted, ({ verdict }) => verdict.misfits.size);
  const checked = sumOf(doubted, (error) => error.checked);
  return (
    `${subject} looks like another build's: ${formatCount(misfits)} of ${plural(checked, "frame")} ` +
    `${misfits === 1 ? "does" : "do"} not fit the code here, so the places shown may never have run. ` +
    "Use the build that was deployed, with any change that was made to its files afterwards."
  );
}

/** A hash in a file's name tells releases apart. Beside frames that do resolve, such a file is another app's. */
function otherHashMessage(
  report: Report,
  printed: readonly StackFrame[],
  errors: readonly ResolvedError[],
): string | null {
  if (errors.some(({ frames, checked }) => checked || frames.some(([{ source }]) => source !== null))) return null;
  const names = new Set(report.files.map(({ path }) => baseName(path)));
  const byPattern = new Map([...names].map((name) => [withoutHashes(name), name]));
  for (const { file } of printed) {
    const name = fileNameOf(file ?? "");
    const pattern = withoutHashes(name);
    const twin = !names.has(name) && !pattern.startsWith("#") && byPattern.get(pattern);
    if (twin) return `This stack looks like another build's: it names ${name}, where this build has ${twin}.`;
  }
  return null;
}
