import { defineFinder } from "./context";

export const coverageUnmatched = defineFinder(["coverage-unmatched"], ({ hasCoverage, files }) =>
  hasCoverage && !files.some((file) => file.modules.some((module) => module.unusedBytes !== undefined))
    ? [
        {
          code: "coverage-unmatched",
          severity: "warning",
          message:
            "The coverage names no mapped file of this build, or was recorded on other versions of them, so it was not used. Record it again on this build.",
        },
      ]
    : [],
);
