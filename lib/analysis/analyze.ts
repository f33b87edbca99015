import type { BuildFile } from "../formats/build-file";
import { totalOf } from "../report/sizes";
import { ANALYZER_VERSION, FORMAT_VERSION, type Report } from "../report/types";
import type { BuildFacts } from "../toolchains/build-facts";
import { folderOf, joinPath } from "../util/paths";
import { assignWorkspaces } from "./assign-workspaces";
import { withPlainFiles } from "./compressed";
import { withContainersOpened } from "./containers";
import { describeFile, originOf } from "./describe-file";
import { federationClues } from "./federation/clues";
import { findAll } from "./findings/find-all";
import type { Host } from "./host";
import { type Inventory, takeInventory } from "./inventory";
import { labelChunks } from "./label-chunks";
import { findLoading } from "./loading/loading";
import { findWorkerFiles } from "./loading/workers";
import type { MeasuredFile } from "./measure";
import { measureBuild, nothingToShow } from "./measure-build";
import type { MeasureOptions } from "./measure-shipped";
import { ModuleNamer } from "./module-names";
import { collectPackages } from "./packages";

export interface AnalyzeOptions extends Omit<MeasureOptions, "onSources"> {
  /** Whose files to report on. The default is the browser's, or else those of the first target by name. */
  target?: string;
}

/** Turns a build's files into its report. A bad file becomes a finding; only a build with nothing in it throws. */
export async function analyze(input: readonly BuildFile[], host: Host, options: AnalyzeOptions = {}): Promise<Report> {
  const plain = await withPlainFiles(input, host);
  const inventory = await takeInventory(await withContainersOpened(plain.files), options.target);
  const unlearnt = ModuleNamer.unlearnt();
  const measuring = { ...options, onSources: (names: string[]) => unlearnt.prepare(names) };
  const { basis, files: measured, copies } = await measureBuild(inventory, host, measuring, plain.faults);

  const facts = withInferredFacts(inventory, measured);
  const loading = await findLoading({
    ...inventory,
    facts,
    measured,
    shipped: basis === "files" ? inventory.shipped : [],
  });
  const namer = ModuleNamer.learn(
    measured.map((file) => ({ from: originOf(file), names: file.sources.map((source) => source.name) })),
    unlearnt,
  );
  const files = measured.map((file) => describeFile(file, loading.loadOf(file), namer));
  for (const file of files) if (loading.legacy.has(file.path)) file.isLegacy = true;
  for (const survey of inventory.surveys) {
    const fields = survey.describe?.(measured, inventory.facts, files);
    for (const file of files) Object.assign(file, fields?.get(file.path));
  }
  const workspaces = assignWorkspaces(files, measured, namer, facts);
  labelChunks(files, loading.entries, facts);
  const packages = collectPackages(
    files,
    namer,
    facts.flatMap(({ versions = [] }) => versions),
  );
  const report: Report = {
    formatVersion: FORMAT_VERSION,
    analyzerVersion: ANALYZER_VERSION,
    target: inventory.target,
    targets: inventory.targets.map((name) => ({ name })),
    basis,
    ...namer.learnt,
    totals: totalOf(files),
    initial: loading.entries.length ? totalOf(files.filter((file) => file.load === "initial")) : null,
    entries: loading.entries,
    ...(loading.lazyGraph && { lazyGraph: loading.lazyGraph }),
    files,
    packages,
    ...(workspaces.length > 0 && { workspaces }),
    findings: findAll({
      target: inventory.target,
      basis,
      namer,
      measured,
      files,
      packages,
      manifestFaults: inventory.faults,
      compressionFaults: plain.faults,
      readyMade: facts.flatMap(({ readyMade = [], from }) => readyMade.map((name) => joinPath(folderOf(from), name))),
      emptyMapCure: facts.find(({ emptyMapCure }) => emptyMapCure)?.emptyMapCure,
      externals: loading.externals,
      workers: await findWorkerFiles(files, measured, inventory.shipped),
      failedPages: facts.flatMap(({ failedPages = [] }) => failedPages),
      hasCoverage: inventory.coverage !== null,
    }),
    leftOut: [...inventory.leftOut, ...copies],
  };
  const clues = federationClues(inventory.surveys, measured);
  const federation =
    clues && (await (await import("./federation/read-federation")).readFederation(report, input, clues, host));
  if (!files.length && !federation) throw nothingToShow(inventory.faults);
  return federation ? { ...report, federation } : report;
}

function withInferredFacts({ facts, surveys }: Inventory, measured: readonly MeasuredFile[]): BuildFacts[] {
  if (facts.some(({ entries }) => entries.length)) return facts;
  return [...facts, ...surveys.flatMap((survey) => survey.inferFacts?.(measured) ?? [])];
}
