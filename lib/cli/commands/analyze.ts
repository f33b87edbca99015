import path from "node:path";
import { hasBrotliBudget } from "../../diff/brotli-budget";
import { jsonWithWholeLists } from "../../report/whole-lists";
import { EXIT, print, printPieces } from "../io/output";
import { analyzeBuild, type BuildOptions } from "./analyze-build";
import { concludeWith, type PolicyOptions, readPolicy } from "./policy";
import { reportText } from "./report-text";

interface Options extends BuildOptions, PolicyOptions {
  json?: boolean;
  html?: string;
  all?: boolean;
  savings?: boolean;
}

export async function run(location: string, options: Options): Promise<number> {
  const policy = await readPolicy(options);
  const build = await analyzeBuild(location, { ...options, brotli: options.brotli || hasBrotliBudget(policy) });
  if (options.html)
    await (await import("./write-html")).writeHtml(options.html, path.basename(path.resolve(location)), build);
  const savings = options.savings ? await import("./savings") : null;
  const analysis = await savings?.findSavings(build);
  const withSavings = { ...build.report, savings: analysis?.savings };
  if (options.json) await printPieces(jsonWithWholeLists(withSavings));
  else print(reportText(build.report, options.all ? Infinity : undefined));
  if (savings && analysis && !options.json)
    print(`\n${savings.savingsText(analysis, options.all ? Infinity : undefined)}`);
  return policy ? concludeWith(await (await import("./check-build")).checkBuild(build, policy)) : EXIT.done;
}
