import type { Finding } from "../../report/types";
import { listOf } from "../../util/wording";
import { defineFinder } from "./context";

export const coverageUnmatched = defineFinder(
  ["coverage-unmatched"],
  ({ hasCoverage, files, measured }): Finding<"coverage-unmatched">[] => {
    if (!hasCoverage) return [];
    const stale = measured.filter((file) => file.hasStaleCoverage).map(({ path }) => path);
    const isUsed = files.some((file) => file.modules.some((module) => module.unusedBytes !== undefined));
    if (isUsed && !stale.length) return [];
    const fault = stale.length
      ? `Coverage of ${listOf(stale)} was recorded on other code than this build's, so it was not used.`
      : "The coverage names no mapped file of this build, so it was not used.";
    return [{ code: "coverage-unmatched", severity: "warning", message: `${fault} Record it again on this build.` }];
  },
);
