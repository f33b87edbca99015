import type { Finding } from "../../report/types";
import { type LinkGroup, linkGroupsOf, takenBy } from "../../toolchains/metro/linking";
import { groupBy, unique } from "../../util/collections";
import { listOf, plural } from "../../util/wording";
import { defineFinder } from "./context";

const CODES = ["missing-module", "module-id-collision", "duplicate-runtime"] as const;
type Found = Finding<(typeof CODES)[number]>;

type PathOf = (source: string) => string;

const CURE = "Build all of the bundles from one table of module ids.";

/** What would crash on a device once Metro bundles that were built apart run together. */
export const splitBundles = defineFinder(CODES, ({ measured, namer }) => {
  const pathOf: PathOf = (source) => namer.pathOf(source);
  return linkGroupsOf(measured).flatMap((group) => [
    ...missingModules(group, pathOf),
    ...idCollisions(group, pathOf),
    ...secondRuntime(group),
  ]);
});

function missingModules({ files, definitions }: LinkGroup, pathOf: PathOf): Found[] {
  // Without the bundle that has the runtime, the rest may simply not have been given.
  if (!files.some(({ table }) => table.hasRuntime) || !definitions.size) return [];
  return files.flatMap(({ path, table }): Found[] => {
    const needs = table.modules.flatMap((module) =>
      module.dependencies
        .filter(({ id, isLazy }) => !isLazy && !definitions.has(id))
        .map(({ id }) => ({ id, by: pathOf(module.source) })),
    );
    const missing = [
      ...groupBy(
        [...needs, ...table.runs.filter((id) => !definitions.has(id)).map((id) => ({ id, by: "its start" }))],
        ({ id }) => id,
      ),
    ];
    if (!missing.length) return [];
    const message = `${path} needs ${plural(missing.length, "module")} that no bundle defines: ${listOf(missing.map(([id, [{ by }]]) => `${id} (for ${by})`))}. On a device that throws “Requiring unknown module”. ${CURE} If a bundle was only left out, add it.`;
    return [{ code: "missing-module", severity: "error", file: path, message }];
  });
}

function idCollisions(group: LinkGroup, pathOf: PathOf): Found[] {
  const areWholeApps = group.files.every((file) => file.table.hasRuntime && !takenBy(file, group).size);
  const clashes = [...group.definitions].flatMap(([id, [first, ...others]]) => {
    // Without a map there is no telling whether two modules of one id are the same.
    const rivals = others.filter(
      ({ module }) =>
        pathOf(module.source) !== pathOf(first.module.source) &&
        ![module, first.module].some(({ isNameless }) => isNameless),
    );
    return areWholeApps ? [] : rivals.map((rival) => ({ id, first, rival }));
  });
  return [...groupBy(clashes, ({ first, rival }) => `${first.file.path}\n${rival.file.path}`).values()].map((some) => {
    const [{ first, rival }] = some;
    const examples = some.map(
      (clash) =>
        `${clash.id} is ${pathOf(clash.first.module.source)} in one and ${pathOf(clash.rival.module.source)} in the other`,
    );
    const message = `${first.file.path} and ${rival.file.path} give ${plural(unique(some.map(({ id }) => id)).length, "id")} to different modules: ${listOf(examples, 2)}. The first definition wins, so the other bundle gets the wrong code. ${CURE}`;
    return { code: "module-id-collision", severity: "error", file: rival.file.path, message };
  });
}

function secondRuntime(group: LinkGroup): Found[] {
  const [first, ...others] = group.files
    .filter(({ table }) => table.hasRuntime)
    .map((file) => ({ path: file.path, takesFrom: takenBy(file, group).size }))
    .sort((a, b) => a.takesFrom - b.takesFrom);
  return others.map((file) => ({
    code: "duplicate-runtime",
    severity: file.takesFrom ? "error" : "warning",
    file: file.path,
    message: `${file.path} has its own copy of the require polyfill. Loaded after ${first.path}, it replaces the table of modules, and all that was defined before is lost. If they are one app, build it with modulesOnly, or filter the polyfills out.`,
  }));
}
