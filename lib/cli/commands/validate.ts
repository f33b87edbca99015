import { readInput } from "../../node/read-input";
import { validateSourceMap } from "../../sourcemap/validate";
import { plural } from "../../util/wording";
import { EXIT, oneLine, print, printJson } from "../io/output";

export async function run(location: string, { json }: { json?: boolean }): Promise<number> {
  const result = validateSourceMap(await readInput(location));
  if (json) printJson(result);
  else if (result.valid) print(`${location} is valid.`);
  else
    print(
      [
        `${location} has ${plural(result.problems.length, "problem")}:`,
        ...result.problems.map(({ message }) => `  ${oneLine(message)}`),
      ].join("\n"),
    );
  return result.valid ? EXIT.done : EXIT.failedCheck;
}
