import { largestFirst } from "../report/sizes";
import type { Report, Sizes } from "../report/types";
import { groupBy, sumOf, unique } from "../util/collections";
import { listOf } from "../util/wording";
import { BrotliOfUnits } from "./brotli-of-units";
import type { CodeGraph } from "./code-graph";
import { CostOfDeferring } from "./cost-of-deferring";
import { Simulator } from "./simulate";
import { SizeOfUnits } from "./size-of-units";
import { cutOf, type Subject, Subjects } from "./subject";
import { NONE } from "./units/unit";

/** Packages and modules, as a person would name them. */
export interface Scenario {
  remove: string[];
  defer: string[];
}

interface SizeChange {
  base: number;
  head: number;
  delta: number;
}
/** `brotli` is there if the report has it. */
export type SizeChanges = { [Key in keyof Sizes]: SizeChange };

/** What goes of one module in one file. */
export interface ModuleOutcome extends Sizes {
  file: string;
  path: string;
  /** `deferred`: it is still in the build, and no longer loads at start. */
  fate: "removed" | "deferred";
  /** None of it is left in the file. */
  isWhole: boolean;
}

export interface WhatIf {
  /** What each name was taken to mean. */
  remove: string[];
  defer: string[];
  totals: SizeChanges;
  /** Null if nothing in the build tells what loads at start. */
  initial: SizeChanges | null;
  entries: (SizeChanges & { name: string })[];
  /** Largest first. */
  modules: ModuleOutcome[];
  /** What makes the figures less sure. */
  caveats: string[];
}

/** A chunk that holds this much which nothing at start imports was put together by a rule, not by its imports. */
const PINNED_SHARE = 0.1;

/** Predicts what a rebuild would give. Make one and ask it many times. */
export class Forecaster {
  private readonly simulator: Simulator;
  private readonly subjects: Subjects;
  private readonly sizes: SizeOfUnits;
  private readonly costs: CostOfDeferring;
  private readonly brotli: BrotliOfUnits | null;

  constructor(
    private readonly report: Report,
    private readonly graph: CodeGraph,
  ) {
    this.simulator = new Simulator(report, graph);
    this.subjects = new Subjects(report, graph);
    this.sizes = new SizeOfUnits(report, graph);
    this.costs = new CostOfDeferring(graph);
    this.brotli = report.totals.brotli === undefined ? null : new BrotliOfUnits(report, graph);
  }

  whatIf(scenario: Scenario): WhatIf {
    const { report, graph } = this;
    const remove = scenario.remove.map((name) => this.subjects.find(name));
    const defer = scenario.defer.map((name) => this.subjects.find(name));
    const outcome = this.simulator.run({ remove: cutOf(remove), defer: cutOf(defer) });
    const { gone } = outcome;
    const isGone = new Set(gone);
    const movedAmong = (leaving: readonly number[]): number[] => leaving.filter((index) => !isGone.has(index));
    const costOf = (leaving: readonly number[]): Sizes => this.costs.of(defer.length ? movedAmong(leaving) : []);

    const leavingStart = outcome.leavingStart();
    const moved = movedAmong(leavingStart);
    const entries = outcome.leavingRoutes(this.filesOfEntries()).map((leaving, index) => {
      const entry = report.entries[index];
      return { name: entry.name, ...this.changesOf(entry, leaving, costOf(leaving)) };
    });
    const modules = [...this.outcomesOf(gone, "removed"), ...this.outcomesOf(moved, "deferred")];
    return {
      remove: remove.map(({ name }) => name),
      defer: defer.map(({ name }) => name),
      totals: this.changesOf(report.totals, gone, costOf(moved)),
      initial: report.initial && this.changesOf(report.initial, leavingStart, costOf(moved)),
      entries,
      modules: modules.sort(largestFirst),
      caveats: [...this.caveatsOf(defer, moved), ...graph.gaps.map(({ message }) => message)],
    };
  }

  private filesOfEntries(): number[][] {
    const { files, entries } = this.report;
    const indexes = new Map(files.map(({ path }, file) => [path, file]));
    return entries.map(({ initialFiles }) => initialFiles.flatMap((path) => indexes.get(path) ?? []));
  }

  private changesOf(base: Sizes, leaving: readonly number[], added: Sizes): SizeChanges {
    const saved = this.sizes.of(leaving);
    const changeOf = (before: number, less: number, more: number): SizeChange => {
      const head = Math.max(0, before - less) + more;
      return { base: before, head, delta: head - before };
    };
    const { brotli } = this;
    return {
      bytes: changeOf(base.bytes, saved.bytes, added.bytes),
      gzip: changeOf(base.gzip, saved.gzip, added.gzip),
      ...(brotli && { brotli: changeOf(base.brotli ?? 0, brotli.sizeOf(leaving, saved), brotli.estimate(added)) }),
    };
  }

  private outcomesOf(leaving: readonly number[], fate: ModuleOutcome["fate"]): ModuleOutcome[] {
    const { units, modules } = this.graph;
    const isLeaving = new Set(leaving);
    const ofModules = leaving.filter((index) => units[index].module !== NONE && units[index].role !== "module");
    return [...groupBy(ofModules, (index) => units[index].holder)].map(([home, group]) => ({
      file: this.report.files[units[home].file].path,
      path: modules[units[home].module],
      fate,
      isWhole: isLeaving.has(home),
      bytes: Math.round(sumOf(group, (index) => units[index].bytes)),
      gzip: Math.round(sumOf(group, (index) => units[index].gzip)),
      ...(this.brotli && { brotli: this.brotli.sizeOf(group) }),
    }));
  }

  private caveatsOf(defer: readonly Subject[], moved: readonly number[]): string[] {
    const { report, graph } = this;
    const caveats: string[] = [];
    if (defer.length && !report.initial)
      caveats.push("Nothing in the build tells what loads at start. Add its HTML page, stats or manifest.");
    if (defer.length && moved.length && !graph.loader)
      caveats.push(
        "A first import() may bring the bundler's chunk loader, about 2 kB (1 kB gzip). That is not counted.",
      );
    const pinned = this.pinnedChunksOf(moved);
    if (pinned.length)
      caveats.push(
        `Code in ${listOf(pinned)} loads at start though nothing there imports it, so a rule of the bundler's configuration fills that chunk. What is deferred stays in it until the rule changes.`,
      );
    return caveats;
  }

  private pinnedChunksOf(moved: readonly number[]): string[] {
    const { files } = this.report;
    const { units } = this.graph;
    const { needed } = this.simulator.initialLoad;
    const unneededBytes = files.map(() => 0);
    units.forEach(({ file, module, bytes }, index) => {
      if (module !== NONE && !needed.has(index)) unneededBytes[file] += bytes;
    });
    return unique(moved.map((index) => units[index].file))
      .filter((file) => unneededBytes[file] > files[file].bytes * PINNED_SHARE)
      .map((file) => files[file].path);
  }
}
