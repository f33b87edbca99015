import { BUILD_FINDING_CODES } from "../analysis/findings/find-all";
import { FEDERATION_FINDING_CODES } from "../federation/types";

/** Every code that a finding can have. Scripts test for these, so none is ever renamed. */
export const FINDING_CODES = [...BUILD_FINDING_CODES, ...FEDERATION_FINDING_CODES];
export type FindingCode = (typeof FINDING_CODES)[number];

export const isFailOnName = (name: string): boolean =>
  name === "error" || name === "warning" || FINDING_CODES.some((code) => code === name);
