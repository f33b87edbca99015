import { z } from "zod";
import { isFailOnName } from "./finding-codes";

const UNITS: Record<string, number> = { "": 1, b: 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 2 ** 10, mib: 2 ** 20 };
const AMOUNT = /^(\d+(?:\.\d+)?) ?(b|[kmg]b|[km]ib|)$/i;
const PERCENT = /^\d+(\.\d+)? ?%$/;

const size = z.union([z.number().nonnegative(), z.string().regex(AMOUNT)], 'write a size like "150 kB"');
const growth = z.union([size, z.string().regex(PERCENT)], 'write a size like "5 kB" or a share like "2%"');
const pattern = z
  .string()
  .min(1)
  .max(300)
  .regex(/^\P{Cc}*$/u);

const budget = z
  .strictObject({
    type: z.enum(["total", "initial", "entry", "file", "package"]),
    match: pattern
      .optional()
      .describe("A glob for the entries, files or packages. Each one that matches is held to the budget."),
    metric: z.enum(["gzip", "bytes"]).optional().describe("gzip unless given."),
    max: size.optional(),
    maxGrowth: growth.optional().describe("Against the baseline."),
  })
  .refine(({ max, maxGrowth }) => max !== undefined || maxGrowth !== undefined, "a budget needs a max or a maxGrowth");

/** What a build must keep to. The same shape is a config file and a project's setting. */
export const policySchema = z
  .strictObject({
    budgets: z.array(budget).max(200).optional(),
    bannedPackages: z.array(pattern).max(500).optional(),
    failOn: z
      .array(z.string().refine(isFailOnName, { error: ({ input }) => `there is no finding code "${input}"` }))
      .max(100)
      .optional()
      .describe("Finding codes, or the severities error and warning."),
  })
  .meta({ id: "Policy" });

export type Policy = z.output<typeof policySchema>;
export type Budget = NonNullable<Policy["budgets"]>[number];

/** A limit in bytes. A percentage is of `base`. */
export function bytesIn(limit: string | number, base: number = 0): number {
  if (typeof limit === "number") return limit;
  return PERCENT.test(limit)
    ? (base * parseFloat(limit)) / 100
    : parseFloat(limit) * UNITS[AMOUNT.exec(limit)?.[2].toLowerCase() ?? ""];
}

export function mergePolicies(...policies: Policy[]): Policy {
  return {
    budgets: policies.flatMap((policy) => policy.budgets ?? []),
    bannedPackages: policies.flatMap((policy) => policy.bannedPackages ?? []),
    failOn: policies.flatMap((policy) => policy.failOn ?? []),
  };
}
