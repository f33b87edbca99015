import { existsSync } from "node:fs";
import type { PolicyResult } from "../../diff/check-policy";
import { FINDING_CODES, isFailOnName } from "../../diff/finding-codes";
import type { Policy } from "../../diff/policy";
import { readInput } from "../../node/read-input";
import { decodeText } from "../../sourcemap/encoding";
import { InputError, messageOf } from "../../util/input-error";
import { EXIT, oneLine, printNote } from "../io/output";

export interface PolicyOptions {
  config?: string;
  failOn?: string[];
}

const DEFAULT_CONFIG = "chunkscope.config.json";

/** The config file's rules and `--fail-on` together, or null if there are none. */
export async function readPolicy({ config, failOn }: PolicyOptions): Promise<Policy | null> {
  const location = config ?? (existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : null);
  if (!location && !failOn) return null;
  const { mergePolicies, policySchema } = await import("../../diff/policy");
  const text = location ? decodeText(await readInput(location)) : "{}";
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${location} is not valid JSON: ${messageOf(error)}.`);
  }
  const { data, error } = policySchema.safeParse(json);
  if (error)
    throw new InputError(
      `${location}: ${error.issues.map(({ path, message }) => `${path.join(".") || "the file"}: ${message}`).join("; ")}.`,
    );

  const policy = mergePolicies(data, {
    failOn: failOn
      ?.flatMap((codes) => codes.split(","))
      .map((code) => code.trim())
      .filter(Boolean),
  });
  // A misspelt code would pass every build.
  const unknown = policy.failOn?.find((code) => !isFailOnName(code));
  if (unknown)
    throw new InputError(`There is no finding code "${unknown}". The codes are: ${FINDING_CODES.join(", ")}.`);
  return policy;
}

/** Says what failed on standard error, so that it shows beside any form of output, and gives the exit status. */
export function concludeWith({ breaches, unchecked }: PolicyResult): number {
  for (const note of unchecked) printNote(`Not checked: ${oneLine(note)}`);
  for (const { message } of breaches) printNote(`Failed: ${oneLine(message)}`);
  return breaches.length ? EXIT.failedCheck : EXIT.done;
}
