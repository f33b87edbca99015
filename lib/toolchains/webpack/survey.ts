import { folderOf, joinPath, withoutQuery } from "../../util/paths";
import type { Build } from "../build";
import type { BuildFacts } from "../build-facts";
import { BROWSER, SERVER, type Survey } from "../toolchain";
import { placeCompilations } from "./compilations";
import { factsOfWebpackStats } from "./facts";
import { readWebpackStats } from "./stats";

export async function surveyStats(build: Build, statsPaths: string[]): Promise<Survey> {
  const facts: BuildFacts[] = [];
  const [serverFiles, otherFiles] = [new Set<string>(), new Set<string>()];
  for (const from of statsPaths) {
    const compilations = placeCompilations((await build.readJson(from, readWebpackStats)) ?? [], from, build);
    facts.push(...factsOfWebpackStats(compilations, from));
    for (const { assets, folder, target } of compilations) {
      for (const { name } of assets) {
        const path = joinPath(folder ?? folderOf(from), withoutQuery(name));
        const file = folder === null && !build.has(path) ? build.resolve(name, from) : path;
        if (file) (target === SERVER.target ? serverFiles : otherFiles).add(file);
      }
    }
  }
  const serverCount = facts.filter(({ target }) => target === SERVER.target).length;
  const isAllServer = serverCount > 0 && serverCount === facts.length;
  // Without a server beside it, code may as well be an app's, which the runtime does not tell.
  const otherTarget = serverCount ? BROWSER.target : undefined;
  return {
    facts: facts.map((each) => (each.target === SERVER.target ? each : { ...each, target: otherTarget })),
    placeOf: (path) => (serverFiles.has(path) && !otherFiles.has(path) ? SERVER : undefined),
    defaultTarget: isAllServer && !build.find(/\.html?$/).length ? SERVER.target : undefined,
  };
}
