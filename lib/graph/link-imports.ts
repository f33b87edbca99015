// Nothing in hoisted code shows who imported a module for its effects. That is taken from the sources or the bundler.
import { isNativeFormat } from "../report/react-native";
import type { ReportFile } from "../report/types";
import { getOrCreate, reachable, unique } from "../util/collections";
import type { Draft } from "./draft";
import type { ImportEdge } from "./import-graph";
import type { LinkKind } from "./units/unit";

type Importer = Pick<ImportEdge, "from" | "isDynamic">;

/** The `module` units of one module. */
interface Copies {
  /** A bundler may copy a module into several scripts. */
  byFile: Map<number, number>;
  /** An image or a CSS module also has a part in a file of its own kind, which goes with any copy. */
  outsideScripts: number[];
}

const isScript = ({ kind }: ReportFile): boolean => kind === "js" || isNativeFormat(kind);

/** Links importers to the modules that references alone would not keep, and takes those out of `unused`. */
export function linkDeclaredImports(draft: Draft, unused: Set<number>): void {
  const linker = new ImportLinker(draft, new Set(unused));
  for (const module of draft.units.homes.keys()) for (const edge of draft.importers[module]) linker.link(edge);
  for (const home of linker.linked) unused.delete(home);
}

class ImportLinker {
  readonly linked = new Set<number>();
  private readonly copies = new Map<number, Copies>();
  private readonly importersOfBarrels = new Map<number, Importer[]>();
  private readonly hasEffects = new Map<number, boolean>();

  constructor(
    private readonly draft: Draft,
    /** The `module` units of which no code uses anything. */
    private readonly unused: ReadonlySet<number>,
  ) {}

  link(edge: ImportEdge): void {
    const { draft } = this;
    const { all } = draft.units;
    const form = draft.statements[edge.from].importing(draft.modules[edge.to])[0]?.form;
    // Packages mostly declare that they have no effects, so that an import of which nothing is used is dropped.
    const keepsEffects = draft.packageRootOf(edge.to) === undefined && form !== undefined && form !== "reexport";
    const isUncut = (home: number): boolean => draft.uncut.has(all[home].file);
    /** Nothing but this import can be why it is there. */
    const isSure = (home: number): boolean => this.unused.has(home) || isUncut(home) || form === "effects";
    const isKept = (home: number): boolean => isSure(home) || (keepsEffects && this.runsEffects(home));

    const isFromBarrel = !draft.homesOf(edge.from).length;
    if (isFromBarrel && !draft.homesOf(edge.to).some(isKept)) return;
    for (const { from, isDynamic } of isFromBarrel ? this.importersOfBarrel(edge.from) : [edge]) {
      for (const importer of draft.homesOf(from)) {
        // An importer that was not cut has no references of its own.
        const needsAll = !isFromBarrel && isUncut(importer);
        for (const home of this.copiesFor(importer, edge.to)) {
          if (!needsAll && !isKept(home)) continue;
          const staticKind: LinkKind = isSure(home) || isUncut(importer) ? "needs" : "uses";
          draft.units.link(importer, home, isDynamic || edge.isDynamic ? "loads" : staticKind);
          this.linked.add(home);
        }
      }
    }
  }

  /** An importer gets the copy in its own file. Without one, it may get any that no other copy of it lies beside. */
  private copiesFor(importer: number, imported: number): number[] {
    const { all } = this.draft.units;
    const { file, module } = all[importer];
    const { byFile, outsideScripts } = this.copiesOf(imported);
    const beside = byFile.get(file);
    const homes = beside === undefined ? this.draft.homesOf(imported) : unique([beside, ...outsideScripts]);
    const importerCopies = this.copiesOf(module).byFile;
    return homes.filter((home) => all[home].file === file || !importerCopies.has(all[home].file));
  }

  private copiesOf(module: number): Copies {
    const { draft } = this;
    const fileOf = (home: number): number => draft.units.all[home].file;
    return getOrCreate(this.copies, module, () => ({
      byFile: new Map(draft.homesOf(module).map((home) => [fileOf(home), home])),
      outsideScripts: draft.homesOf(module).filter((home) => !isScript(draft.report.files[fileOf(home)])),
    }));
  }

  private runsEffects(home: number): boolean {
    const { all } = this.draft.units;
    return getOrCreate(this.hasEffects, home, () => all[home].uses.some((index) => all[index].role === "effect"));
  }

  /** An importer that left no code, such as a barrel, stands for those with code that import it. */
  private importersOfBarrel(barrel: number): Importer[] {
    const { draft } = this;
    const hasCode = ({ from }: Importer): boolean => draft.homesOf(from).length > 0;
    const outerBarrels = (module: number): number[] =>
      draft.importers[module].filter((edge) => !hasCode(edge)).map(({ from }) => from);
    return getOrCreate(this.importersOfBarrels, barrel, () =>
      [...reachable([barrel], outerBarrels)].flatMap((each) => draft.importers[each].filter(hasCode)),
    );
  }
}
