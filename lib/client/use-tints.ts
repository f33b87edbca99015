import { useMemo } from "react";
import { useBuild } from "./open-build";
import { type Tints, tintsOf } from "./package-tints";

/** The colours of the open build's packages. */
export function useTints(): Tints {
  const { report } = useBuild();
  return useMemo(() => tintsOf(report), [report]);
}
