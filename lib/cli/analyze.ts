import { analyzeBuild, type BuildOptions } from "./analyze-build";
import { print, printJson } from "./output";
import { reportText } from "./report-text";

interface Options extends BuildOptions {
  json?: boolean;
  all?: boolean;
}

export async function run(location: string, options: Options): Promise<void> {
  const { report } = await analyzeBuild(location, options);
  if (options.json) printJson(report);
  else print(reportText(report, options.all ? Infinity : undefined));
}
