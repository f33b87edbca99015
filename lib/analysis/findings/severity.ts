import type { Severity, Sizes } from "../../report/types";

/** About what a slow connection takes ten milliseconds for. Less is not worth stopping a build. */
const SMALLEST_WARNING = 2000;

export const severityOfCost = ({ bytes }: Sizes, smallestWarning: number = SMALLEST_WARNING): Severity =>
  bytes >= smallestWarning ? "warning" : "info";
