// References show who uses a declaration, and declared imports who runs a module for its effects. Whatever still has no
// reason to be there is taken to stay.
import { shortPathOf } from "../report/package-path";
import { describeSizes, totalOf } from "../report/sizes";
import { isBundlerCode } from "../toolchains/bundler-habits";
import { getOrCreate, groupBy, unique } from "../util/collections";
import { listOf } from "../util/wording";
import { Conduits } from "./code-graph";
import type { Draft } from "./draft";
import { linkDeclaredImports } from "./link-imports";
import { packageNamedBy } from "./resolver";
import { NONE } from "./units/unit";

/** Less than this is not worth a caveat beside every figure. */
const SMALLEST_GAP = 2000;

/** Makes every unit reachable, and gives the files from which they are. */
export function joinModules(draft: Draft): number[] {
  keepUnreferenced(draft);
  const unused = unusedModules(draft);
  linkDeclaredImports(draft, unused);
  const strays = linkWithinPackages(draft, unused);

  const { units } = draft;
  const entries =
    draft.declared.origin === "inferred" ? [] : draft.declared.entries.flatMap((each) => draft.homesOf(each));
  for (const home of [...unused, ...entries]) units.link(units.all[home].anchor ?? units.all[home].holder, home);
  // What the tables of a bundle leave out is its prelude, which no import brings.
  if (draft.declared.origin !== "bundle") noteStrays(draft, strays);
  return keepUnreached(draft);
}

/** A unit that nothing refers to was kept for its effects. It lives as long as its module does. */
function keepUnreferenced({ units }: Draft): void {
  const isReferenced = new Uint8Array(units.all.length);
  for (const { uses, loads = [] } of units.all) for (const target of [...uses, ...loads]) isReferenced[target] = 1;
  units.all.forEach((unit, index) => {
    const anchor = unit.anchor ?? unit.holder;
    if (!isReferenced[index] && unit.role !== "module" && anchor !== NONE) units.link(anchor, index);
  });
}

/** The `module` units of which no other module, and no export, uses anything. */
function unusedModules({ units }: Draft): Set<number> {
  const unused = new Set([...units.homes.values()].flat());
  for (const { module, uses, loads = [] } of units.all) {
    for (const index of [...uses, ...loads]) {
      const target = units.all[index];
      if (target.module !== module) unused.delete(target.role === "module" ? index : target.holder);
    }
  }
  return unused;
}

/**
 * A package's index, which left no code and so is in no map, imported some of its modules for their effects. They are
 * there for whoever uses the package, or the absent package whose name theirs extends, as `d3-transition` does `d3`.
 * Gives those for which nobody is found.
 */
function linkWithinPackages(draft: Draft, unused: Set<number>): number[] {
  const { units, declared } = draft;
  const isKnownStart = (module: number): boolean => declared.origin !== "inferred" && module < declared.modules.length;
  const orphans = [...unused].filter((home) => {
    const { module } = units.all[home];
    return draft.packageRootOf(module) && !draft.scopeRoots.has(home) && !isKnownStart(module);
  });
  if (!orphans.length) return [];

  const users = usersOfPackages(draft);
  const strays: number[] = [];
  for (const [root = "", homes] of groupBy(orphans, (home) => draft.packageRootOf(units.all[home].module))) {
    const [family] = shortPathOf(root).split("-");
    const importers = [...(users.get(root) ?? users.get(family) ?? [])].flatMap((module) => draft.homesOf(module));
    const byFile = groupBy(importers, (importer) => units.all[importer].file);
    for (const home of homes) {
      for (const importer of byFile.get(units.all[home].file) ?? importers) units.link(importer, home, "uses");
      if (importers.length) unused.delete(home);
      else strays.push(home);
    }
  }
  return strays;
}

/** The modules outside each package that use or import it: by its root, or by its name if it is not in the build. */
function usersOfPackages(draft: Draft): Map<string, Set<number>> {
  const users = new Map<string, Set<number>>();
  const add = (key: string | null | undefined, user: number): void => {
    if (key && key !== draft.packageRootOf(user)) getOrCreate(users, key, () => new Set<number>()).add(user);
  };
  const conduits = new Conduits(draft.units.all);
  for (const unit of draft.units.all.filter(({ module }) => module !== NONE))
    for (const end of conduits.endsOf(unit).uses) add(draft.packageRootOf(draft.units.all[end].module), unit.module);
  for (const { from, to, isDynamic } of draft.imports.flat()) if (!isDynamic) add(draft.packageRootOf(to), from);
  draft.statements.forEach(({ all: statements }, module) => {
    for (const { specifier, target } of statements) if (!target) add(packageNamedBy(specifier), module);
  });
  return users;
}

function noteStrays(draft: Draft, strays: readonly number[]): void {
  const homes = new Set(strays.filter((home) => !isBundlerCode(draft.modules[draft.units.all[home].module])));
  const size = totalOf(draft.units.all.filter(({ holder }) => homes.has(holder)));
  if (size.bytes < SMALLEST_GAP) return;
  const paths = unique([...homes].map((home) => draft.modules[draft.units.all[home].module]));
  const sizes = describeSizes({ bytes: Math.round(size.bytes), gzip: Math.round(size.gzip) });
  draft.gaps.push({
    message: `No import was found of ${listOf(paths, 2)}, ${sizes}. That code, and all that it uses, is taken to stay.`,
  });
}

/** Cycles, and files that are loaded by a name in some manifest, are reached by nothing. */
function keepUnreached({ units, report }: Draft): number[] {
  const { all } = units;
  const roots: number[] = [];
  const isReached = new Uint8Array(all.length);
  const flood = (start: number): void => {
    const queue = [start];
    isReached[start] = 1;
    for (const index of queue) {
      const { uses, loads = [], holder } = all[index];
      for (const next of [...uses, ...loads, holder]) {
        if (next === NONE || isReached[next]) continue;
        isReached[next] = 1;
        queue.push(next);
      }
    }
  };
  const keep = (index: number): void => {
    const { holder } = all[index];
    if (!isReached[index] && holder !== NONE) keep(holder);
    if (isReached[index]) return;
    if (holder === NONE) roots.push(index);
    else units.link(holder, index);
    flood(index);
  };

  const isImported = new Uint8Array(report.files.length);
  for (const { file, uses, loads = [] } of all)
    for (const target of [...uses, ...loads]) if (all[target].file !== file) isImported[all[target].file] = 1;
  report.files.forEach(({ load }, file) => {
    if (load !== "initial" && isImported[file]) return;
    roots.push(file);
    flood(file);
  });
  // A bundler puts a module after those that it imports, so the last one of a cycle is the likeliest way in.
  for (let index = all.length - 1; index >= 0; index--) if (all[index].role === "module") keep(index);
  for (let index = all.length - 1; index >= 0; index--) keep(index);
  return roots;
}
