import type { Code } from "../../formats/code";
import type { ReportFile } from "../../report/types";
import { folderOf } from "../../util/paths";
import type { MapQuestion, ShippedFile, Toolchain } from "../toolchain";
import { mapOfPiece } from "./adapt-map";
import { readMetroBundle } from "./bundle";
import { withWholeModules } from "./layout";
import { linkGroupsOf, takenBy } from "./linking";
import { chooseStep, packagerMapNameOf } from "./map-steps";
import { isMetroScript } from "./marks";
import { ramModuleIdOf, segmentIdOf } from "./pieces";

export const metro: Toolchain = {
  isScript: isMetroScript,
  readScript,
  maps: {
    suffixes: [".compiler.map", ".hbc.map", ".packager.map"],
    isPiece: (path) => ramModuleIdOf(path) !== null,
    guess: guessMap,
    earlierStepOf: packagerMapNameOf,
    reconsider: chooseStep,
  },
  survey: () => ({ describe: describeSplitBundles }),
};

function readScript(script: Code, path: string): Code | null {
  const { text } = script;
  const bundle = readMetroBundle(text);
  return (
    bundle && {
      ...script,
      table: bundle,
      adaptMap: (map) => mapOfPiece(map, path, text),
      layOut: (map, gapReason) => withWholeModules(script.layOut(map, gapReason), text, bundle, map),
    }
  );
}

function guessMap({ path, kind, hasTable, maps, mapsByFolder, strays, scriptCount }: MapQuestion): string | undefined {
  // The pieces of a RAM bundle, and segments, are described by their main bundle's map.
  if (ramModuleIdOf(path) !== null || segmentIdOf(path) !== null) {
    const mainFolder = folderOf(path).replace(/\/?js-modules$/, "");
    const besideMain = maps.length === 1 ? maps[0] : mapsByFolder.get(mainFolder)?.[0];
    if (besideMain) return besideMain;
  }
  // Inside an app, the bundle has another name than the one its map was written under.
  const isAppBundle = hasTable || kind === "hermes" || kind === "ram-bundle";
  return isAppBundle && maps.length === 1 && scriptCount === 1 ? strays[0] : undefined;
}

/** Says of each bundle which others it takes modules from. */
function describeSplitBundles(files: readonly ShippedFile[]): Map<string, Partial<ReportFile>> {
  const fields = new Map<string, Partial<ReportFile>>();
  for (const group of linkGroupsOf(files)) {
    for (const file of group.files.filter(({ path }) => ramModuleIdOf(path) === null)) {
      const takes = [...takenBy(file, group)]
        .filter(([holder]) => ramModuleIdOf(holder) === null)
        .map(([holder, ids]) => ({ file: holder, modules: ids.size }));
      if (takes.length) fields.set(file.path, { takes });
    }
  }
  return fields;
}
