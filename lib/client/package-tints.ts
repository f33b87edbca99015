// Colours a build's packages as one colours a map: the largest first, each unlike those that it will be seen beside.
import { BUNDLER_RUNTIME, OWN_CODE as OWN_CODE_NAME, type Owned, ownerOf } from "../report/owners";
import type { Report, ReportModule } from "../report/types";
import { groupBy, sumOf } from "../util/collections";
import { firstChoiceOf, OWN_CODE, PALETTE, RUNTIME, type Tint, tintOfName } from "./colours";

export interface Tints {
  /** Of a package, a workspace or the runtime; null stands for the project's own code. */
  ofPackage(name: string | null): Tint;
  ofModule(module: Owned): Tint;
}

/** Packages that one picture shows side by side: those of the whole build, or of one file. */
interface Company {
  /** By colour, the share of the picture that has it so far. */
  shares: number[];
  /** The colours given last. Their packages are the nearest in size, and so come next in lists and treemaps. */
  latest: number[];
}

/** A package's place in a company. */
interface Seat {
  name: string;
  company: Company;
  share: number;
}

const LATEST = 8;
/** From this share of a picture, two packages also avoid hues that are next to each other. */
const DOMINANT_SHARE = 0.08;
/** A taken choice is followed by one far round the wheel. It has no factor in common with the palette's length. */
const STRIDE = 7;

const hasOwnTint = (module: Owned): boolean => ["package", "workspace"].includes(ownerOf(module).kind);

function seatsAmong(modules: readonly ReportModule[]): Seat[] {
  const company: Company = { shares: PALETTE.map(() => 0), latest: [] };
  const coloured = modules.filter(hasOwnTint);
  const whole = sumOf(coloured, ({ bytes }) => bytes) || 1;
  return [...groupBy(coloured, (module) => ownerOf(module).name)].map(([name, own]) => ({
    name,
    company,
    share: sumOf(own, ({ bytes }) => bytes) / whole,
  }));
}

/** How much it would show if the package shared this colour, in the picture where it would show most. */
function clashOf(seats: readonly Seat[], colour: number): number {
  let worst = 0;
  for (const { company, share } of seats)
    worst = Math.max(worst, share * (company.shares[colour] + Number(company.latest.includes(colour))));
  return worst;
}

function resemblesDominant(seats: readonly Seat[], colour: number): boolean {
  const nextHues = [colour - 2, colour - 1, colour + 1, colour + 2];
  return seats.some(
    ({ company, share }) => share >= DOMINANT_SHARE && nextHues.some((next) => company.shares[next] >= DOMINANT_SHARE),
  );
}

function chooseColour(name: string, seats: readonly Seat[]): number {
  const first = firstChoiceOf(name);
  const choices = PALETTE.map((_, step) => (first + step * STRIDE) % PALETTE.length).map((colour) => ({
    colour,
    clash: clashOf(seats, colour),
    likeness: Number(resemblesDominant(seats, colour)),
  }));
  return choices.sort((a, b) => a.clash - b.clash || a.likeness - b.likeness)[0].colour;
}

function colourPackages({ files }: Report): Map<string, Tint> {
  const inBuild = seatsAmong(files.flatMap(({ modules }) => modules));
  const inFiles = groupBy(
    files.flatMap(({ modules }) => seatsAmong(modules)),
    ({ name }) => name,
  );
  const tints = new Map([
    [OWN_CODE_NAME, OWN_CODE],
    [BUNDLER_RUNTIME, RUNTIME],
  ]);
  for (const seat of inBuild.sort((a, b) => b.share - a.share)) {
    const seats = [seat, ...(inFiles.get(seat.name) ?? [])];
    const colour = chooseColour(seat.name, seats);
    tints.set(seat.name, PALETTE[colour]);
    for (const { company, share } of seats) {
      company.shares[colour] += share;
      company.latest = [colour, ...company.latest].slice(0, LATEST);
    }
  }
  return tints;
}

const byReport = new WeakMap<Report, Map<string, Tint>>();

function packageTintsOf(report: Report): Map<string, Tint> {
  const tints = byReport.get(report) ?? colourPackages(report);
  byReport.set(report, tints);
  return tints;
}

/**
 * From the whole report and its raw sizes alone, so that no view, filter or metric changes a package's colour.
 * In a comparison, a package that is gone has its colour from the `earlier` report.
 */
export function tintsOf(report: Report, earlier: Report = report): Tints {
  const ofPackage = (name: string | null): Tint => {
    if (name === null) return OWN_CODE;
    return packageTintsOf(report).get(name) ?? packageTintsOf(earlier).get(name) ?? tintOfName(name);
  };
  return { ofPackage, ofModule: (module) => ofPackage(ownerOf(module).name) };
}
