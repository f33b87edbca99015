// Apart from the policy's schema, which is too slow to load for every analysis.
import type { Policy } from "./policy";

/** Such a budget has Brotli measured, whether or not that was asked for. */
export const hasBrotliBudget = (policy: Policy | null | undefined): boolean =>
  policy?.budgets?.some(({ metric }) => metric === "brotli") ?? false;
