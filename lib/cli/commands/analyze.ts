import path from "node:path";
import { EXIT, print, printJson } from "../io/output";
import { analyzeBuild, type BuildOptions } from "./analyze-build";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { reportText } from "./report-text";

interface Options extends BuildOptions, PolicyOptions {
  json?: boolean;
  html?: string;
  all?: boolean;
}

export async function run(location: string, options: Options): Promise<number> {
  const policy = await readPolicy(options);
  const build = await analyzeBuild(location, options);
  if (options.html)
    await (await import("./write-html")).writeHtml(options.html, path.basename(path.resolve(location)), build);
  if (options.json) printJson(build.report);
  else print(reportText(build.report, options.all ? Infinity : undefined));
  return policy ? concludeWith(await (await import("./check-build")).checkBuild(build, policy)) : EXIT.done;
}
