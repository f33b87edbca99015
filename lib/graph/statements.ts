import { packageAt } from "../report/package-path";
import { getOrCreate, groupBy, groupByEach, maxBy } from "../util/collections";
import { baseName, foldersOf } from "../util/paths";
import type { UseEdge } from "./code-graph";
import type { ResolvedImport } from "./read-sources";
import { packageNamedBy, stemOf } from "./resolver";

/** What speaks for a statement as the one behind a use. Each outweighs all those after it together. */
const EVIDENCE = {
  /** It imports a folder or a package that the module is in. */
  leadsThere: 4,
  /** It names a declaration that is used, or the module's file. */
  namesIt: 2,
  /** Its last word is in the module's path, or it names `d3` and the module is of `d3-scale`. */
  looksAlike: 1,
  isAsLazy: 0.5,
};

interface Index {
  places: Map<ResolvedImport, number>;
  byFolder: Map<string | undefined, ResolvedImport[]>;
  byPackage: Map<string | null, ResolvedImport[]>;
  byName: Map<string, ResolvedImport[]>;
  /** Those that are not known to lead to some other module. */
  byLastWord: Map<string, ResolvedImport[]>;
}

/** The imports in one module's source. A barrel or a table of routes has thousands, so they are looked up. */
export class Statements {
  private readonly byModule: Map<string | undefined, ResolvedImport[]>;
  private madeIndex: Index | undefined;

  constructor(readonly all: readonly ResolvedImport[]) {
    this.byModule = groupBy(all, ({ target }) => target?.module);
  }

  /** Those that resolve to the module at a path. */
  importing(path: string): ResolvedImport[] {
    return this.byModule.get(path) ?? [];
  }

  /** Those that take any of some names. */
  naming(names: Iterable<string>): ResolvedImport[] {
    return lookUp(this.index.byName, names);
  }

  /** The one that best explains an edge whose first step is to `path`, and by which `names` are used. */
  behind(edge: UseEdge, path: string, names: ReadonlySet<string>): ResolvedImport | undefined {
    const isAsLazy = ({ isDynamic }: ResolvedImport): boolean => isDynamic === Boolean(edge.isDynamic);
    const exact = this.importing(path);
    if (exact.length) return exact.find(isAsLazy) ?? exact[0];
    if (!this.all.length) return undefined;

    const scores = this.scoresFor(path, names);
    const { places } = this.index;
    const possible = [...scores.keys()].filter(({ form }) => form !== "effects" || edge.isForEffects);
    possible.sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
    return maxBy(possible, (each) => (scores.get(each) ?? 0) + (isAsLazy(each) ? EVIDENCE.isAsLazy : 0));
  }

  private scoresFor(path: string, names: ReadonlySet<string>): Map<ResolvedImport, number> {
    const { byFolder, byPackage, byLastWord } = this.index;
    const packageName = packageAt(path)?.name;
    const stem = stemOf(path);
    const scores = new Map<ResolvedImport, number>();
    const credit = (weight: number, ...lists: ResolvedImport[][]): void => {
      for (const each of new Set(lists.flat())) scores.set(each, getOrCreate(scores, each, () => 0) + weight);
    };
    credit(EVIDENCE.leadsThere, lookUp(byFolder, foldersOf(path)), lookUp(byPackage, packageName ? [packageName] : []));
    credit(EVIDENCE.namesIt, this.naming([...names, baseName(stem)]));
    const ofFamily = lookUp(byPackage, familiesOf(packageName)).filter(isUnresolved);
    credit(EVIDENCE.looksAlike, lookUp(byLastWord, stem.split("/")), ofFamily);
    return scores;
  }

  private get index(): Index {
    const { all } = this;
    return (this.madeIndex ??= {
      places: new Map(all.map((each, place) => [each, place])),
      byFolder: groupBy(all, ({ target }) => target?.folder),
      byPackage: groupBy(all, ({ specifier }) => packageNamedBy(specifier)),
      byName: groupByEach(all, ({ names }) => names),
      byLastWord: groupBy(all.filter(isUnresolved), ({ specifier }) => baseName(stemOf(specifier))),
    });
  }
}

export const NO_STATEMENTS = new Statements([]);

const isUnresolved = ({ target }: ResolvedImport): boolean => target?.module === undefined;

const lookUp = <Key>(index: ReadonlyMap<Key, ResolvedImport[]>, keys: Iterable<Key>): ResolvedImport[] =>
  [...keys].flatMap((key) => index.get(key) ?? []);

/** `d3` and `d3-scale` for `d3-scale-chromatic`. */
function familiesOf(packageName: string = ""): string[] {
  const words = packageName.split("-");
  return words.slice(1).map((_, last) => words.slice(0, last + 1).join("-"));
}
