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
  const isAllServer = facts.length > 0 && facts.every(({ target }) => target === SERVER.target);
  return {
    // Only a server is set apart. Other code may be for browsers or for an app, which the runtime does not tell.
    facts: facts.map((each) => (each.target === BROWSER.target ? { ...each, target: undefined } : each)),
    placeOf: (path) => (serverFiles.has(path) && !otherFiles.has(path) ? SERVER : undefined),
    defaultTarget: isAllServer && !build.find(/\.html?$/).length ? SERVER.target : undefined,
  };
}
