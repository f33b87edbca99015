import { readInput } from "../../node/read-input";
import { describeSizes, totalOf } from "../../report/sizes";
import { decodeText } from "../../sourcemap/encoding";
import { modulePathsFile, startupModulesOf } from "../../toolchains/metro/startup-modules";
import { listOf, plural } from "../../util/wording";
import { print, printJson, printNote } from "../io/output";
import { analyzeBuild } from "./analyze-build";

export async function run(
  location: string,
  logFile: string,
  { target, json }: { target?: string; json?: boolean },
): Promise<void> {
  const log = decodeText(await readInput(logFile));
  const startup = startupModulesOf((await analyzeBuild(location, { target })).report, log);
  printNote(`Startup loads ${plural(startup.modules.length, "module")}: ${describeSizes(totalOf(startup.modules))}.`);
  if (startup.unknownIds.length)
    printNote(
      `The log also has the ids ${listOf(startup.unknownIds)}, which this build lacks. Is it from another build?`,
    );
  if (json) printJson(startup.modules.map(({ path }) => path));
  else print(modulePathsFile(startup).trimEnd());
}
