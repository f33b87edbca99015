// How a command ends when it cannot do its job.
import fs from "node:fs";
import path from "node:path";
import { inspect } from "node:util";
import { packageRoot } from "../../node/package-root";
import { isInputError } from "../../util/input-error";
import { DEBUG_FLAG, wantsTrace } from "./debug";
import { EXIT, printError, printNote } from "./output";

const LONGEST_SUMMARY = 300;

/** The machine's faults, not ours. Node's message for each names the cause, and the file if there is one. */
const MACHINE_FAULTS = ["EACCES", "EDQUOT", "EFBIG", "EIO", "ENOSPC", "EPERM", "EROFS"];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | null)?.code ?? "";

/** The tracker that the package names. A copy that names none has the manual say whom to tell. */
function whereToReport(): string {
  const manifest = fs.readFileSync(path.join(packageRoot, "package.json"), "utf8");
  const { bugs } = JSON.parse(manifest) as { bugs?: string | { url?: string; email?: string } };
  const tracker = typeof bugs === "string" ? bugs : (bugs?.url ?? bugs?.email);
  if (tracker) return `to ${tracker}`;
  return `as "Reporting a fault" in ${path.join(packageRoot, "docs/cli.md")} says`;
}

function summaryOf(error: unknown): string {
  const text = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
  const line = text.replace(/\s+/g, " ").trim();
  return line.length > LONGEST_SUMMARY ? `${line.slice(0, LONGEST_SUMMARY)}…` : line;
}

/** Says in one line what went wrong. The trace follows only if it was asked for. */
export function printFailure(error: unknown): void {
  if (isInputError(error) || MACHINE_FAULTS.includes(codeOf(error))) {
    printError((error as Error).message);
  } else {
    printError(`Unexpected error: ${summaryOf(error)}`);
    const request = wantsTrace() ? "Please report it" : `Please run it again with ${DEBUG_FLAG}, and report it`;
    printNote(`${request} ${whereToReport()}`);
  }
  if (wantsTrace()) printNote(inspect(error));
}

function failNow(error: unknown): never {
  printFailure(error);
  process.exit(EXIT.unusable);
}

/** Handles the errors that no `await` sees: those of timers, of promises that nothing waits for, and of the output. */
export function catchStrayErrors(): void {
  // Node raises an unhandled rejection here too. As in Node itself, an error that another listener takes is not fatal.
  process.on("uncaughtException", (error) => {
    if (process.listenerCount("uncaughtException") === 1) failNow(error);
  });
  // A reader that has seen enough, like `head`, is no failure. The command runs on, so its status is still its verdict.
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") failNow(error);
  });
  // There is nowhere left to tell of this one.
  process.stderr.on("error", () => {});
}
