// Each route is searched by itself, as one may keep at start what another no longer needs. But a site has thousands,
// and most of what each loads is the same few files. Those are searched once, and each route goes on from there.
import { groupBy, groupByEach, reachable } from "../util/collections";
import { type Barrier, NO_BARRIER, type Steps, stepsBehind } from "./reach";
import type { Unit } from "./units/unit";

/** A file that more than this share of the routes load is common. Any share gives the same answers. */
const COMMON_SHARE = 0.1;

/** For each list of files, the units that load with them now, and would not behind a barrier. */
export function cutOffInRoutes(
  units: readonly Unit[],
  steps: Steps,
  routes: readonly (readonly number[])[],
  barrier: Barrier,
): Set<number>[] {
  const loaders = groupByEach(routes, (files) => files);
  const isCommon = (file: number): boolean =>
    (loaders.get(file)?.length ?? 0) > Math.max(1, routes.length * COMMON_SHARE);
  const commonFilesOf = (route: number): number[] => routes[route].filter(isCommon).sort((a, b) => a - b);

  const cutOff: Set<number>[] = [];
  for (const alike of groupBy(routes.keys(), (route) => commonFilesOf(route).join()).values()) {
    const common = commonFilesOf(alike[0]);
    const before = new CommonLoad(units, steps, common, NO_BARRIER);
    const after = new CommonLoad(units, steps, common, barrier);
    const lostInCommon = [...before.loaded].filter((unit) => !after.loaded.has(unit));
    for (const route of alike) {
      const files = new Set(routes[route]);
      const { starts, loaded } = before.withLazyRoutes(files);
      const kept = after.extend(files, starts);
      const isLost = (unit: number): boolean => !after.loaded.has(unit) && !kept.has(unit);
      cutOff[route] = new Set([...lostInCommon, ...loaded].filter(isLost));
    }
  }
  return cutOff;
}

/** What the common files load by themselves, and where they lead into other files. */
class CommonLoad {
  readonly loaded: Set<number>;
  private readonly steps: Steps;
  /** By file, the units in it that the loaded ones refer to, statically and through `import()`. */
  private readonly exits: Map<number, number[]>;
  private readonly lazyExits: Map<number, number[]>;

  constructor(
    private readonly units: readonly Unit[],
    steps: Steps,
    files: readonly number[],
    private readonly barrier: Barrier,
  ) {
    this.steps = stepsBehind(barrier, steps);
    const common = new Set(files);
    const starts = files.filter((file) => !barrier.blocked.has(file));
    this.loaded = reachable(starts, (unit) => this.steps(unit).filter((next) => common.has(units[next].file)));

    const exitsBy = (targetsOf: Steps): Map<number, number[]> => {
      const targets = [...this.loaded].flatMap(targetsOf).filter((unit) => !this.loaded.has(unit));
      return groupBy(new Set(targets), (unit) => units[unit].file);
    };
    this.exits = exitsBy(this.steps);
    this.lazyExits = exitsBy((unit) => units[unit].loads ?? []);
  }

  /** What else loads with all of a route's files, and with more starts in them. */
  extend(files: ReadonlySet<number>, starts: readonly number[]): Set<number> {
    const isNew = (unit: number): boolean => !this.loaded.has(unit) && files.has(this.units[unit].file);
    const exits = [...files].flatMap((file) => this.exits.get(file) ?? []);
    const open = [...files, ...starts, ...exits].filter((unit) => isNew(unit) && !this.barrier.blocked.has(unit));
    return reachable(open, (unit) => this.steps(unit).filter(isNew));
  }

  /** A router imports a page on demand, but that page's own route has it at start. Such targets are starts too. */
  withLazyRoutes(files: ReadonlySet<number>): { starts: number[]; loaded: Set<number> } {
    const fromCommon = [...files].flatMap((file) => this.lazyExits.get(file) ?? []);
    let starts: number[] = [];
    for (;;) {
      const loaded = this.extend(files, starts);
      const targets = [...fromCommon, ...[...loaded].flatMap((unit) => this.units[unit].loads ?? [])];
      const missing = targets.filter(
        (unit) => files.has(this.units[unit].file) && !this.loaded.has(unit) && !loaded.has(unit),
      );
      if (!missing.length) return { starts, loaded };
      starts = [...starts, ...missing];
    }
  }
}
