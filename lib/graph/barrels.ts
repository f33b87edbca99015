import { getOrCreate } from "../util/collections";
import type { Draft } from "./draft";
import { NONE } from "./units/unit";

/** Finds the declared imports by which one module gets to use another. */
export class Barrels {
  private readonly passesOn: boolean[];
  /** By module: each barrel that leads to it, with the next module on the shortest way. */
  private readonly leadingTo = new Map<number, Map<number, number>>();
  /** By module: each module that it imports, with the place of that import among the others. */
  private readonly direct = new Map<number, Map<number, number>>();

  constructor(private readonly draft: Draft) {
    const hasCodeOfItsOwn = new Uint8Array(draft.modules.length);
    for (const { role, module, file } of draft.units.all) {
      const isWholeModule = role === "effect" && draft.uncut.has(file);
      if (role === "declaration" || role === "wrapper" || isWholeModule) hasCodeOfItsOwn[module] = 1;
    }
    // A module that was inlined away passes its imports on just as a barrel does.
    this.passesOn = draft.statements.map(
      ({ all }, module) => !hasCodeOfItsOwn[module] || all.some(({ form }) => form === "reexport"),
    );
  }

  importsDirectly(from: number, to: number): boolean {
    return this.importsOf(from).has(to);
  }

  /** For each import of `from` that leads to `to`, the barrels on the way. Shortest first. */
  waysBetween(from: number, to: number): number[][] {
    const imports = this.importsOf(from);
    if (imports.has(to)) return [[]];
    const nextOf = this.searchBackFrom(to);
    const [fewer, more] = imports.size < nextOf.size ? [imports, nextOf] : [nextOf, imports];
    const firsts = [...fewer.keys()].filter((module) => more.has(module));
    firsts.sort((a, b) => (imports.get(a) ?? 0) - (imports.get(b) ?? 0));

    const ways = firsts.map((first) => {
      const way: number[] = [];
      for (let at = first; at !== to; at = nextOf.get(at) ?? to) way.push(at);
      return way;
    });
    return ways.filter((way) => !way.includes(from)).sort((a, b) => a.length - b.length);
  }

  private importsOf(module: number): Map<number, number> {
    const imports = this.draft.imports[module];
    return getOrCreate(this.direct, module, () => new Map(imports.map(({ to }, place) => [to, place])));
  }

  /** Backwards, since a barrel has thousands of modules behind it, and a module few barrels before it. */
  private searchBackFrom(module: number): Map<number, number> {
    return getOrCreate(this.leadingTo, module, () => {
      const nextOf = new Map([[module, NONE]]);
      for (const next of nextOf.keys()) {
        for (const { from } of this.draft.importers[next])
          if (this.passesOn[from] && !nextOf.has(from)) nextOf.set(from, next);
      }
      return nextOf;
    });
  }
}
