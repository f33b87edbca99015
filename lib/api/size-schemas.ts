import * as z from "zod";
import type { Finding } from "../report/types";

export const count = z.number().int();
export const texts = z.array(z.string());
export const sizes = z.object({
  bytes: count,
  gzip: count,
  brotli: count.optional().describe("Where it was asked for and is measured."),
});

export const finding = z
  .object({
    code: z.string(),
    severity: z.enum(["error", "warning", "info"]),
    message: z.string().describe("What is wrong, what it costs, and what to do."),
    file: z.string().optional(),
    package: z.string().optional(),
    module: z.string().optional(),
    cost: sizes.optional().describe("The size of what it is about, or with `isSaving` what the cure would save."),
    isSaving: z.boolean().optional(),
  })
  .meta({ id: "Finding" }) satisfies z.ZodType<Finding>;
