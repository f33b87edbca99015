import * as z from "zod";
import { type CodeAnalysis, type Saving, SAVING_KINDS } from "../graph/savings/saving";
import { ROLES } from "../graph/units/unit";
import type { WhatIf } from "../graph/what-if";
import { changes, importGraph, importLine } from "./diff-schemas";
import { text } from "./schemas";
import { count, sizes, texts } from "./size-schemas";

const names = z.array(text(2000)).max(200).default([]);
export const scenario = z.object({
  remove: names.describe("Packages or modules to take out."),
  defer: names.describe("Packages or modules to load with import()."),
});

export const whatIf: z.ZodType<WhatIf> = z
  .object({
    remove: texts.describe("What each name was taken to mean."),
    defer: texts,
    totals: changes,
    initial: changes.nullable().describe("Null if nothing in the build tells what loads at start."),
    entries: z.array(changes.extend({ name: z.string() })),
    modules: z.array(
      sizes.extend({ file: z.string(), path: z.string(), fate: z.enum(["removed", "deferred"]), isWhole: z.boolean() }),
    ),
    caveats: texts.describe("What makes the figures less sure."),
  })
  .meta({ id: "WhatIf" });

const saving: z.ZodType<Saving> = z
  .object({
    kind: z.enum(SAVING_KINDS),
    subject: z.string(),
    title: z.string(),
    advice: z.string(),
    places: z.array(importLine.partial().extend({ module: z.string() })).describe("What is to be changed."),
    initial: sizes.describe("Off the initial load, less what another saving promises."),
    total: sizes.describe("Off the whole build, likewise."),
    alone: sizes.optional().describe("Off the initial load if nothing else is done, where that is more."),
    isUpperBound: z.boolean().describe("The size of what takes its place is not known."),
    scenario: z.object({ remove: texts, defer: texts }).optional(),
    url: z.string().optional(),
  })
  .meta({ id: "Saving" });

export const savings = z.object({ savings: z.array(saving), caveats: texts });
export type Savings = z.output<typeof savings>;

const indexes = z.array(z.number().int());
const unit = z.object({
  role: z.enum(ROLES),
  file: count.describe("An index into the report's files."),
  module: z.number().int().describe("An index into `modules`, or -1."),
  holder: z.number().int().describe("The unit that stays as long as it does, or -1."),
  bytes: z.number(),
  gzip: z.number(),
  uses: indexes,
  loads: indexes.optional(),
  ties: indexes.optional(),
  name: z.string().optional(),
  line: count.optional(),
});
const edge = z.object({
  from: count,
  to: count,
  isDynamic: z.boolean().optional(),
  through: indexes.optional().describe("The barrels between the two."),
  hasDetour: z.boolean().optional(),
  isForEffects: z.boolean().optional(),
  at: importLine.optional(),
});

export const codeAnalysis: z.ZodType<CodeAnalysis> = z
  .intersection(
    importGraph,
    z.object({
      edges: z.array(edge),
      units: z.array(unit),
      roots: indexes,
      gaps: z.array(z.object({ file: z.string().optional(), message: z.string() })),
      loader: sizes.nullable(),
      tablesSharedModules: z.boolean(),
      savings: z.array(saving),
    }),
  )
  .meta({ id: "CodeGraph" });
