import type { BuildFile } from "../formats/build-file";
import type { ScriptCoverage } from "../formats/coverage";
import { kindByName } from "../formats/file-kind";
import { chooseTarget } from "../report/targets";
import type { LeftOut } from "../report/types";
import { Build, type ManifestFault } from "../toolchains/build";
import type { BuildFacts } from "../toolchains/build-facts";
import { TOOLCHAINS } from "../toolchains/list";
import { BROWSER, type Placement, type Survey } from "../toolchains/toolchain";
import { unique } from "../util/collections";
import { compareText } from "../util/paths";
import { readCoverageIn } from "./coverage";
import { sortFiles } from "./sort-files";

/** One target's files, sorted by what they are for, and what the build's manifests say about them. */
export interface Inventory {
  target: string;
  /** All that the build has, by name. */
  targets: string[];
  shipped: BuildFile[];
  maps: BuildFile[];
  /** Everything that does not ship to this target, maps and manifests included. */
  leftOut: LeftOut[];
  surveys: Survey[];
  facts: BuildFacts[];
  /** Null if there is no coverage file. */
  coverage: ScriptCoverage[] | null;
  faults: ManifestFault[];
}

/** Without `wanted`, the target is the browser, or else the first by name. */
export async function takeInventory(files: readonly BuildFile[], wanted?: string): Promise<Inventory> {
  const { candidates, maps, manifests, leftOut } = await sortFiles(files);
  const build = new Build(candidates, manifests, new Set(files.map(({ path }) => path)));
  const surveys = await surveysOf(build);
  const coverage = await readCoverageIn(build);

  const placeOf = (path: string): Placement | undefined => firstAnswer(surveys, (survey) => survey.placeOf?.(path));
  const usual: { target: string } = {
    target: firstAnswer(surveys, (survey) => survey.defaultTarget) ?? BROWSER.target,
  };
  const placed = candidates.map((file) => ({ file, place: placeOf(file.path) ?? usual }));
  const targets = targetsAmong(placed, surveys, usual.target);
  const target = chooseTarget(targets, wanted);

  const shipped: BuildFile[] = [];
  for (const { file, place } of placed) {
    if (targetsOf(place)?.includes(target)) shipped.push(file);
    else leftOut.push({ path: file.path, bytes: file.size, ...describePlace(place) });
  }
  // A map or manifest that nobody places may speak of any target's files.
  const isOfTarget = (path: string): boolean => targetsOf(placeOf(path))?.includes(target) ?? true;
  return {
    target,
    targets,
    shipped,
    maps: maps.filter(({ path }) => isOfTarget(path)),
    leftOut: leftOut.sort((a, b) => compareText(a.path, b.path)),
    surveys,
    facts: surveys
      .flatMap((survey) => survey.facts ?? [])
      .filter((facts) => (facts.target ? facts.target === target : isOfTarget(facts.from))),
    coverage,
    faults: build.faults,
  };
}

async function surveysOf(build: Build): Promise<Survey[]> {
  const surveys: Survey[] = [];
  for (const toolchain of TOOLCHAINS) {
    const survey = await toolchain.survey?.(build);
    if (survey) surveys.push(survey);
    if (survey?.isConclusive) break;
  }
  build.forgetReadings();
  return surveys;
}

function firstAnswer<T>(surveys: readonly Survey[], ask: (survey: Survey) => T | undefined): T | undefined {
  for (const survey of surveys) {
    const answer = ask(survey);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

function targetsOf(place: Placement | undefined): string[] | undefined {
  if (place && "target" in place) return [place.target];
  return place && "targets" in place ? place.targets : undefined;
}

/** A target needs code. Where there is none at all, the stats may still tell of some. */
function targetsAmong(placed: { file: BuildFile; place: Placement }[], surveys: Survey[], usual: string): string[] {
  const mayBeCode = ({ path }: BuildFile): boolean => kindByName(path) !== "asset" || /\.(hbc|wasm)$/.test(path);
  const withCode = placed.flatMap(({ file, place }) => (mayBeCode(file) ? (targetsOf(place) ?? []) : []));
  const inStats = surveys.flatMap(({ facts = [] }) =>
    facts.flatMap(({ target, outputs }) => (outputs?.length ? (target ?? usual) : [])),
  );
  const found = withCode.length ? withCode : inStats;
  return found.length ? unique(found).sort(compareText) : [usual];
}

function describePlace(place: Placement): Pick<LeftOut, "reason" | "kind"> {
  if ("target" in place) return { reason: `part of the ${place.target} target`, kind: "other-target" };
  if ("targets" in place)
    return {
      reason: `part of the ${place.targets.join(" and ")} target${place.targets.length > 1 ? "s" : ""}`,
      kind: "other-target",
    };
  if ("copyOf" in place) return describeCopy(place.copyOf);
  return { reason: place.leftOut, kind: "not-shipped" };
}

export const describeCopy = (original: string): Pick<LeftOut, "reason" | "kind"> => ({
  reason: `copy of ${original}`,
  kind: "copy",
});
