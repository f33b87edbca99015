import { modulePathsFile, startupModulesOf } from "../analysis/native/startup-modules";
import { describeSizes, totalOf } from "../analysis/sizes";
import { listOf, plural } from "../formats/wording";
import { readInput } from "../node/read-input";
import { decodeText } from "../sourcemap/encoding";
import { analyzeBuild } from "./analyze-build";
import { print, printJson, printNote } from "./output";

export async function run(location: string, logFile: string, { json }: { json?: boolean }): Promise<void> {
  const log = decodeText(await readInput(logFile));
  const startup = startupModulesOf((await analyzeBuild(location)).report, log);
  printNote(`Startup loads ${plural(startup.modules.length, "module")}: ${describeSizes(totalOf(startup.modules))}.`);
  if (startup.unknownIds.length)
    printNote(
      `The log also has the ids ${listOf(startup.unknownIds)}, which this build lacks. Is it from another build?`,
    );
  if (json) printJson(startup.modules.map(({ path }) => path));
  else print(modulePathsFile(startup).trimEnd());
}
