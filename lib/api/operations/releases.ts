import * as z from "zod";
import { policySchema } from "../../diff/policy";
import { acceptance, diff, importGraph, packageUse, summary, why } from "../diff-schemas";
import { entryName, history, historyQuery } from "../history-schemas";
import type { Operation } from "../operation";
import { buildFields, flag, lineage, pageOf, sizesQuery, slug, targetQuery, text } from "../schemas";

const group = "Releases";

export const releaseOperations = {
  "GET /builds/{id}/diff": {
    group,
    summary: "Compare a build with another, or with its baseline",
    access: "read",
    query: sizesQuery.extend({
      base: text().optional(),
      entry: entryName.optional().describe("Compare only the code that this route, page or entry loads at start."),
    }),
    response: diff,
  },
  "GET /builds/{id}/summary": {
    group,
    summary: "A build's verdict, its baseline, and the project's budgets",
    description: "Every target is compared and held to its budgets. `target` says which one leads.",
    access: "summary",
    query: targetQuery,
    response: summary,
  },
  "POST /builds/{id}/summary": {
    group,
    summary: "The same, with more rules to check",
    description:
      "Nothing is stored unless `keep` is set, which needs the upload permission. Then the build keeps these rules, and takes the request and ancestors that are given here, as it would from a repeated upload.",
    access: "summary",
    query: targetQuery.extend({ keep: flag, ...lineage.shape }),
    body: policySchema,
    response: summary,
  },
  "POST /builds/{id}/acceptances": {
    group,
    summary: "Accept a build's breaches as intended",
    description:
      "They then fail neither this build nor later ones of its request, until they grow. 409 if there are none.",
    access: "manage",
    query: targetQuery,
    body: z.object({
      reason: text(500),
      breaches: z.array(z.string()).min(1).optional().describe("Their ids in the summary. All of them unless given."),
    }),
    response: acceptance,
    status: 201,
  },
  "DELETE /builds/{id}/acceptances/{acceptanceId}": { group, summary: "Withdraw an acceptance", access: "manage" },
  "GET /builds/{id}/why": {
    group,
    summary: "Why a package or module is in a build",
    access: "read",
    query: z.object({
      of: text(2000).optional().describe("The package or module."),
      target: text(2000)
        .optional()
        .describe("With `of`, one of the build's targets. Without it, the package or module, in the default target."),
    }),
    response: why,
  },
  "GET /builds/{id}/imports": {
    group,
    summary: "The whole import graph",
    access: "read",
    query: targetQuery,
    response: importGraph,
  },
  "GET /projects/{slug}/history": {
    group,
    summary: "The latest ready builds of a branch",
    description: "The default branch has only its pushes, as a request from a fork can use its name.",
    access: "read",
    query: historyQuery,
    response: history,
  },
  "GET /packages": {
    group,
    summary: "Which builds hold a package, at which version, and since when",
    description: "To list the builds themselves, filter a project's builds by `package` and `version`.",
    access: "identified",
    query: z.object({ name: text().describe("A package's name, or the start of it."), project: slug.optional() }),
    response: pageOf(packageUse),
  },
  "GET /projects/{slug}/badge.svg": {
    group,
    summary: "A badge with the default branch's size",
    description: "404 unless the project has turned its badge on.",
    access: "public",
    query: buildFields
      .pick({ label: true })
      .extend({ ...targetQuery.shape, size: z.enum(["total", "initial"]).default("total") }),
    rawResponse: "image/svg+xml",
  },
} as const satisfies Record<string, Operation>;
