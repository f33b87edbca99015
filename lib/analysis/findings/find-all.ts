import type { Finding } from "../report";
import type { Finder, FindingContext } from "./context";
import { duplicateModule } from "./duplicate-module";
import { duplicatePackage } from "./duplicate-package";
import { manifestInvalid } from "./manifest-invalid";
import { mapInvalid } from "./map-invalid";
import { mapMismatch } from "./map-mismatch";
import { mapMissing } from "./map-missing";
import { mapShifted } from "./map-shifted";
import { sizesEstimated } from "./sizes-estimated";
import { coverageUnmatched } from "./coverage-unmatched";
import { unminifiedOutput } from "./unminified-output";
import { developmentBuild } from "./development-build";
import { polyfills } from "./polyfills";
import { inlinedData } from "./inlined-data";
import { wholeLibrary } from "./whole-library";
import { binaryUnreadable } from "./binary-unreadable";
import { splitBundles } from "./split-bundles";
import { signatures } from "./signatures";
import { hermesLocalChunk } from "./hermes-local-chunk";
import { byImportance } from "./order";

const FINDERS: Finder[] = [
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

export const findAll = (context: FindingContext): Finding[] =>
  FINDERS.flatMap((find) => find(context)).sort(byImportance);
