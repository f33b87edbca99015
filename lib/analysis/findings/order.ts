import type { Finding, Severity } from "../../report/types";

const RANKS: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

/** The gravest first, then the dearest. */
export const byImportance = (a: Finding, b: Finding): number =>
  RANKS[a.severity] - RANKS[b.severity] || (b.cost?.bytes ?? 0) - (a.cost?.bytes ?? 0);
