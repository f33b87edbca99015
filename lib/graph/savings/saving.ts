import type { Sizes } from "../../report/types";
import { withoutCodeAsNames } from "../../report/without-code";
import type { CodeGraph, ImportLine } from "../code-graph";
import type { Edit } from "../simulate";
import type { Scenario } from "../what-if";

export const SAVING_KINDS = [
  "lazy",
  "never-ran",
  "variants",
  "namespace",
  "commonjs",
  "effects",
  "replacement",
  "duplicate",
  "tiny-chunks",
] as const;

/** Something that can be done to make a build smaller. */
export interface Saving {
  kind: (typeof SAVING_KINDS)[number];
  /** The package, module or folder that it is about. */
  subject: string;
  title: string;
  advice: string;
  /** The project's own modules that are to be changed, with the line where the sources tell. */
  places: (Partial<ImportLine> & { module: string })[];
  /** What it takes off the initial load and off the whole build, less what another in the list promises. */
  initial: Sizes;
  total: Sizes;
  /** What it takes off the initial load if nothing else is done, where that is more. */
  alone?: Sizes;
  /** What takes its place has a size that cannot be known from here. */
  isUpperBound: boolean;
  /** The same change for `what-if`, where it is one. */
  scenario?: Scenario;
  /** More about it. */
  url?: string;
}

/** All that is worked out from a build's code, as it is kept and as pages get it. */
export interface CodeAnalysis extends CodeGraph {
  savings: Saving[];
}

/** A saving before it is weighed against the others. */
export interface Candidate extends Omit<Saving, "initial" | "total" | "alone" | "isUpperBound"> {
  isUpperBound?: boolean;
  /** It is worth doing only if the app can do without something, so surer advice gets the bytes first. */
  isOptional?: boolean;
  /** An edit to play, or else the very units that go, with any gain in compression. */
  change: Edit | { units: number[]; gzip?: number };
}

/** For someone who may read a build's report and not its sources. */
export function withoutSourceText(analysis: CodeAnalysis): CodeAnalysis {
  const unquoted = {
    ...analysis,
    units: analysis.units.map((unit) => (unit.name ? { ...unit, name: undefined } : unit)),
    edges: analysis.edges.map((edge) => (edge.at ? { ...edge, at: { ...edge.at, text: undefined } } : edge)),
    savings: analysis.savings.map((saving) => ({
      ...saving,
      places: saving.places.map((place) => ({ ...place, text: undefined })),
    })),
  };
  const specifiers = analysis.edges.flatMap(({ at }) => at?.specifier ?? []);
  return withoutCodeAsNames(unquoted, [...analysis.modules, ...specifiers]);
}
