import fc from "fast-check";
import { expect, test } from "vitest";
import { reachable } from "../util/collections";
import { type Barrier, Reach, stepsBehind } from "./reach";
import { cutOffInRoutes } from "./route-loads";
import type { Unit } from "./units/unit";

const FILES = 4;
const UNITS = 14;
const anyUnit = fc.nat(UNITS - 1);
const someUnits = fc.uniqueArray(anyUnit, { maxLength: 3 });
const anyLinks = fc.array(someUnits, { minLength: UNITS, maxLength: UNITS });
const byUnit = fc.array(fc.tuple(anyUnit, someUnits), { maxLength: 3 });
const anyBarrier = fc.tuple(someUnits, byUnit).map(([blocked, dropped]): Barrier => ({
  blocked: new Set(blocked),
  dropped: new Map(dropped.map(([from, targets]) => [from, new Set(targets)])),
}));
const sorted = (units: Iterable<number>) => [...units].sort((a, b) => a - b);
const unitOf = (file: number, loads?: number[]) => ({ file, loads }) as Unit;

test("what a barrier cuts off is what a new search would miss", () => {
  fc.assert(
    fc.property(anyLinks, someUnits, anyBarrier, byUnit, (links, starts, cut, added) => {
      const barrier = { ...cut, added: new Map(added) };
      const steps = (unit: number) => links[unit];
      const reach = new Reach(steps);
      const before = reach.addStarts(starts);
      const open = starts.filter((start) => !barrier.blocked.has(start));
      const after = reachable(open, stepsBehind(barrier, steps));
      expect(sorted(reach.cutOffBy(barrier))).toEqual(sorted(before.filter((unit) => !after.has(unit))));
    }),
    { numRuns: 1000 },
  );
});

test("routes that share files lose what each would lose by itself", () => {
  const anyRoutes = fc.array(fc.uniqueArray(fc.nat(FILES - 1)), { maxLength: 5 });
  fc.assert(
    fc.property(anyLinks, anyLinks, anyRoutes, anyBarrier, (links, lazyLinks, routes, barrier) => {
      const units = lazyLinks.map((loads, index) => unitOf(index % FILES, loads.slice(0, 1)));
      const steps = (unit: number) => links[unit];
      const expected = routes.map((files) => {
        const isInside = (unit: number) => files.includes(units[unit].file);
        const search = (starts: number[], next: typeof steps) => reachable(starts, (at) => next(at).filter(isInside));
        const starts = [...files];
        for (;;) {
          const before = search(starts, steps);
          const lazy = [...before].flatMap((unit) => units[unit].loads ?? []);
          const missing = lazy.filter((unit) => isInside(unit) && !before.has(unit));
          starts.push(...missing);
          if (missing.length) continue;
          const open = starts.filter((start) => !barrier.blocked.has(start));
          const after = search(open, (unit) => [...stepsBehind(barrier, steps)(unit)]);
          return sorted([...before].filter((unit) => !after.has(unit)));
        }
      });
      expect(cutOffInRoutes(units, steps, routes, barrier).map(sorted)).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});

test("a barrier for each of many units costs a few steps each", () => {
  const leaves = Array.from({ length: 2000 }, (_, index) => index + 2);
  let stepsTaken = 0;
  const reach = new Reach((unit) => {
    stepsTaken++;
    return [leaves, []][unit] ?? [1];
  });
  reach.addStarts([0]);
  for (const leaf of leaves) expect(reach.cutOffBy({ blocked: new Set([leaf]), dropped: new Map() }).size).toBe(1);
  expect(stepsTaken).toBeLessThan(3 * leaves.length);
});

test("a file that every route loads is searched once", () => {
  const count = 500;
  const pages = Array.from({ length: count }, (_, index) => index + 1);
  const common = pages.map((page) => count + page);
  const units = [unitOf(0), ...pages.map((page) => unitOf(page)), ...common.map(() => unitOf(0))];
  let stepsTaken = 0;
  const steps = (unit: number) => {
    stepsTaken++;
    return unit === 0 ? common : [];
  };
  const routes = pages.map((page) => [0, page]);
  const cutOff = cutOffInRoutes(units, steps, routes, { blocked: new Set([common[0]]), dropped: new Map() });
  expect(cutOff).toEqual(routes.map(() => new Set([common[0]])));
  expect(stepsTaken).toBeLessThan(10 * count);
});
