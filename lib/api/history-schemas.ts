// A project's builds over time.
import * as z from "zod";
import { changes } from "./diff-schemas";
import { buildFields, buildInfo, flag, targetQuery, text } from "./schemas";
import { sizes, texts } from "./size-schemas";

const sizeChanges = z.object({
  totals: changes
    .nullable()
    .describe("Null if the baseline lacks the target, or while an earlier version's sizes are being renewed."),
  initial: changes.nullable(),
});

const baselineChange = z.object({
  build: buildInfo,
  reason: z.string(),
  ...sizeChanges.shape,
  targets: z
    .array(sizeChanges.extend({ name: z.string() }))
    .describe("Each of the build's targets. `totals` and `initial` repeat the default one's."),
});
export type BaselineChange = z.output<typeof baselineChange>;

export const listedBuild = buildInfo.extend({
  baseline: baselineChange
    .nullable()
    .optional()
    .describe("With `baseline=true`: what its summary compares it with. Null if there is none, or it is not ready."),
});
export type ListedBuild = z.output<typeof listedBuild>;

export const entryName = text(2000);

export const historyQuery = buildFields.pick({ branch: true, label: true }).extend({
  limit: z.coerce.number<number>().int().min(1).max(1000).default(100),
  entry: entryName.optional().describe("Follow what one route, page or entry loads at start."),
  package: text(500).optional().describe("Follow one package, with all its copies."),
  target: targetQuery.shape.target.describe("The target that is followed. The default is each build's default one."),
  choices: flag.describe("Also list what can be followed."),
});
export type HistoryQuery = z.output<typeof historyQuery>;

const historyBuild = buildInfo.extend({
  followed: sizes
    .nullable()
    .optional()
    .describe(
      "The size of `entry` or `package`. A package that the build lacks is 0. It is null if the build lacks the entry or the target, or if the package may be in code that has no map.",
    ),
});
export type HistoryBuild = z.output<typeof historyBuild>;

const choices = z.object({
  entries: texts.describe("Those of any of the builds, by name. If the newest builds have over 500, only theirs."),
  packages: texts.describe("Those of any of the builds, by name."),
});
export type HistoryChoices = z.output<typeof choices>;

export const history = z.object({
  branch: z.string().nullable(),
  branches: texts,
  labels: texts,
  builds: z.array(historyBuild).describe("Oldest first."),
  choices: choices.optional(),
});
export type History = z.output<typeof history>;
