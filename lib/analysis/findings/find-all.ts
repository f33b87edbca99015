import type { Finding } from "../../report/types";
import { SERVER } from "../../toolchains/toolchain";
import { allVariants } from "./all-variants";
import { binaryUnreadable } from "./binary-unreadable";
import { compressedUnreadable } from "./compressed-unreadable";
import type { Finder, FindingContext } from "./context";
import { coverageUnmatched } from "./coverage-unmatched";
import { developmentBuild } from "./development-build";
import { duplicateModule } from "./duplicate-module";
import { duplicatePackage } from "./duplicate-package";
import { externalPackages } from "./external-packages";
import { hermesLocalChunk } from "./hermes-local-chunk";
import { inlinedData } from "./inlined-data";
import { legacyFiles, withoutLegacyFiles } from "./legacy-files";
import { manifestInvalid } from "./manifest-invalid";
import { mapInvalid } from "./map-invalid";
import { mapMismatch } from "./map-mismatch";
import { mapMissing } from "./map-missing";
import { mapNotComposed } from "./map-not-composed";
import { mapOutdated } from "./map-outdated";
import { mapShifted } from "./map-shifted";
import { pageNotMeasured, publicSourceMaps } from "./measured-site";
import { byImportance } from "./order";
import { polyfills } from "./polyfills";
import { signatures } from "./signatures";
import { sizesEstimated } from "./sizes-estimated";
import { splitBundles } from "./split-bundles";
import { unminifiedOutput } from "./unminified-output";
import { unnamedData } from "./unnamed-data";
import { wholeLibrary } from "./whole-library";

/** What is wrong with the build's files, or cannot be known of them. */
const CHECKS = [
  sizesEstimated,
  mapInvalid,
  mapMismatch,
  mapNotComposed,
  mapShifted,
  mapOutdated,
  mapMissing,
  unnamedData,
  compressedUnreadable,
  manifestInvalid,
  coverageUnmatched,
  pageNotMeasured,
  publicSourceMaps,
  externalPackages,
  legacyFiles,
  binaryUnreadable,
  splitBundles,
  signatures,
];

/** What could be smaller. A legacy twin repeats the rest on purpose, so these do not see it. */
const ADVICE = [duplicatePackage, inlinedData, wholeLibrary, hermesLocalChunk];

/** What matters only for code that people download. Frameworks leave a server readable, and repeat code per function. */
const DOWNLOAD_ADVICE = [duplicateModule, unminifiedOutput, developmentBuild, polyfills, allVariants];

const FINDERS = [...CHECKS, ...ADVICE, ...DOWNLOAD_ADVICE];

export type BuildFindingCode = (typeof FINDERS)[number]["codes"][number];
export const BUILD_FINDING_CODES = FINDERS.flatMap(({ codes }): readonly BuildFindingCode[] => codes);

export function findAll(context: FindingContext): Finding[] {
  const run = (finders: Finder[], on: FindingContext): Finding[] => finders.flatMap((finder) => finder.find(on));
  const advice = context.target === SERVER.target ? ADVICE : [...ADVICE, ...DOWNLOAD_ADVICE];
  return [...run(CHECKS, context), ...run(advice, withoutLegacyFiles(context))].sort(byImportance);
}
