import fs from "node:fs/promises";
import { messageOf } from "../../util/input-error";
import { printNote } from "../io/output";

/** Puts the summary on the page of a GitHub Actions run. Elsewhere it does nothing. */
export async function appendStepSummary(markdown: string): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (file)
    await fs
      .appendFile(file, `${markdown}\n\n`)
      .catch((error: unknown) => printNote(`The step summary could not be written: ${messageOf(error)}`));
}
