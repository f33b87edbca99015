import type { Finding } from "../../report/types";
import { binaryUnreadable } from "./binary-unreadable";
import type { Finder, FindingContext } from "./context";
import { coverageUnmatched } from "./coverage-unmatched";
import { developmentBuild } from "./development-build";
import { duplicateModule } from "./duplicate-module";
import { duplicatePackage } from "./duplicate-package";
import { hermesLocalChunk } from "./hermes-local-chunk";
import { inlinedData } from "./inlined-data";
import { manifestInvalid } from "./manifest-invalid";
import { mapInvalid } from "./map-invalid";
import { mapMismatch } from "./map-mismatch";
import { mapMissing } from "./map-missing";
import { mapShifted } from "./map-shifted";
import { byImportance } from "./order";
import { polyfills } from "./polyfills";
import { signatures } from "./signatures";
import { sizesEstimated } from "./sizes-estimated";
import { splitBundles } from "./split-bundles";
import { unminifiedOutput } from "./unminified-output";
import { wholeLibrary } from "./whole-library";

const FINDERS = [
  sizesEstimated,
  mapInvalid,
  mapMismatch,
  mapShifted,
  mapMissing,
  manifestInvalid,
  coverageUnmatched,
  duplicatePackage,
  duplicateModule,
  unminifiedOutput,
  developmentBuild,
  polyfills,
  inlinedData,
  wholeLibrary,
  binaryUnreadable,
  splitBundles,
  signatures,
  hermesLocalChunk,
];

export type BuildFindingCode = (typeof FINDERS)[number]["codes"][number];
export const BUILD_FINDING_CODES = FINDERS.flatMap(({ codes }): readonly BuildFindingCode[] => codes);

export const findAll = (context: FindingContext): Finding[] =>
  FINDERS.flatMap((finder: Finder) => finder.find(context)).sort(byImportance);
