import * as z from "zod";
import { listOf } from "../util/wording";
import { FINDING_CODES, isFailOnName } from "./finding-codes";

const UNITS: Record<string, number> = { "": 1, b: 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 2 ** 10, mib: 2 ** 20 };
const AMOUNT = /^(\d+(?:\.\d+)?) ?(b|[kmg]b|[km]ib|)$/i;
const PERCENT = /^\d+(\.\d+)? ?%$/;

// Every rule carries its own message, which says what to write. The schema library's would quote a pattern or a type.
const A_SIZE = 'write a size like "150 kB"';
const A_GROWTH = 'write a size like "5 kB" or a share like "2%"';
const LONGEST_NAME = 300;
const NO_CONTROL_CHARACTERS = /^\P{Cc}*$/u;

const amount = (advice: string): z.ZodUnion<readonly [z.ZodNumber, z.ZodString]> =>
  z.union([z.number().nonnegative(advice), z.string().regex(AMOUNT, advice)], advice);

const name = (advice: string): z.ZodString =>
  z
    .string(advice)
    .min(1, advice)
    .max(LONGEST_NAME, `use at most ${LONGEST_NAME} characters`)
    .regex(NO_CONTROL_CHARACTERS, "take out the line break or other control character");

const oneOf = <const Values extends readonly string[]>(values: Values): z.ZodEnum<z.util.ToEnum<Values[number]>> =>
  z.enum(values, `write one of ${values.map((value) => `"${value}"`).join(", ")}`);

const list = <Item extends z.ZodType>(item: Item, most: number, example: string): z.ZodArray<Item> =>
  z.array(item, `write a list like [${example}]`).max(most, `list at most ${most}`);

/** An object with no other fields than these, as a misspelt rule would pass every build. */
function fields<Shape extends z.ZodRawShape>(shape: Shape, example: string): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== "unrecognized_keys") return `write an object like ${example}`;
      const unknown = issue.keys.map((key) => `"${key}"`).join(" or ");
      return `there is no field ${unknown}; the fields are ${listOf(Object.keys(shape), Infinity)}`;
    },
  });
}

const A_BUDGET = '{ "type": "initial", "max": "150 kB" }';

const budget = fields(
  {
    type: oneOf(["total", "initial", "entry", "file", "package", "workspace", "runtime", "update"]),
    target: name('write the name of a target, like "server"')
      .optional()
      .describe("The target that it holds. The build's default target unless given."),
    match: name('write a name or a glob like "*.css"')
      .optional()
      .describe("A glob for the entries, files, packages or workspaces. Each one that matches is held to the budget."),
    metric: oneOf(["gzip", "bytes", "brotli", "transferred", "unused"]).optional().describe("gzip unless given."),
    max: amount(A_SIZE).optional(),
    maxGrowth: z
      .union([amount(A_GROWTH), z.string().regex(PERCENT, A_GROWTH)], A_GROWTH)
      .optional()
      .describe("Against the baseline."),
  },
  A_BUDGET,
)
  .refine(({ max, maxGrowth }) => max !== undefined || maxGrowth !== undefined, "a budget needs a max or a maxGrowth")
  .refine(
    ({ type, maxGrowth }) => type !== "update" || maxGrowth === undefined,
    "an update budget takes a max, and no maxGrowth",
  );

const failOnName = z
  .string('write a finding code like "duplicate-package", or "error" or "warning"')
  .refine(isFailOnName, {
    error: ({ input }) =>
      `there is no finding code "${input}"; write "error", "warning" or one of ${FINDING_CODES.join(", ")}`,
  });

const A_MAPPING = 'write a remote and its app like "pay=checkout"';
const MAPPING = /\S.*=\s*[^=\s][^=]*$/;

/** What a build must keep to. The same shape is a config file and a project's setting. */
export const policySchema = fields(
  {
    budgets: list(budget, 200, A_BUDGET).optional(),
    bannedPackages: list(name('write a package name or a glob like "@mui/*"'), 500, '"moment"').optional(),
    failOn: list(failOnName, 100, '"duplicate-package"')
      .optional()
      .describe("Finding codes, or the severities error and warning."),
    remotes: list(name(A_MAPPING).regex(MAPPING, A_MAPPING), 200, '"pay=checkout"')
      .optional()
      .describe("Which app a remote of a federation is, as REMOTE=APP."),
  },
  `{ "budgets": [${A_BUDGET}] }`,
).meta({ id: "Policy" });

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
  const remotes = policies.flatMap((policy) => policy.remotes ?? []);
  return {
    // Left out when empty, as a server of an earlier version refuses the field.
    ...(remotes.length > 0 && { remotes }),
    budgets: policies.flatMap((policy) => policy.budgets ?? []),
    bannedPackages: policies.flatMap((policy) => policy.bannedPackages ?? []),
    failOn: policies.flatMap((policy) => policy.failOn ?? []),
  };
}
