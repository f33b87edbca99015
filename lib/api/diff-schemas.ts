import * as z from "zod";
import { CAUSE_CHANGES, CAUSE_KINDS, type Diff, UPDATE_CHANGES, UPDATE_KINDS } from "../diff/types";
import type { ImportGraph } from "../graph/import-graph";
import { TARGET_KINDS } from "../graph/resolve-target";
import type { Why } from "../graph/why";
import { buildInfo, time } from "./schemas";
import { count, finding, sizes, texts } from "./size-schemas";

const change = z.object({ base: count, head: count, delta: count }).meta({ id: "Change" });
export const changes = z.object({ bytes: change, gzip: change, brotli: change.optional() });
const status = z.enum(["added", "removed", "changed", "unchanged"]);
const sides = { base: z.string().nullable(), head: z.string().nullable() };
const load = z.enum(["initial", "async", "unknown"]);
const mapOnlyIn = z
  .enum(["base", "head"])
  .optional()
  .describe("Only this build has its map, so it is compared as a file.");
const isMapOneSided = z.boolean().optional().describe("Some of it is in a file that has a map in one build only.");
const group = changes.extend({ name: z.string(), status, isMapOneSided });

export const diff: z.ZodType<Diff> = z
  .object({
    verdict: z.string(),
    metric: z.enum(["bytes", "gzip", "brotli"]),
    totals: changes,
    initial: changes.nullable(),
    entries: z.array(changes.extend({ name: z.string(), status })),
    updateCost: sizes
      .extend({
        files: count,
        initial: sizes,
        isDownloaded: z.boolean().describe("False for a server's files. Then the figures mean nothing."),
        causes: z
          .array(
            sizes.extend({
              name: z.string(),
              label: z.string().optional(),
              kind: z.enum(UPDATE_KINDS),
              change: z.enum(UPDATE_CHANGES),
              files: texts,
            }),
          )
          .describe("The edits that force the download. Each has the size of all that it forces, so they overlap."),
        renamedOnly: texts.describe("The files that differ only in other files' hashed names."),
        cascade: sizes.describe("Of those files."),
        sameSources: texts.describe("The files that differ in more than that, though their sources are the same."),
        cure: z.string().nullable(),
      })
      .describe("What someone who has the base cached must download."),
    causes: z.array(
      changes.extend({
        name: z.string(),
        label: z.string().optional(),
        kind: z.enum(CAUSE_KINDS),
        change: z.enum(CAUSE_CHANGES),
        event: z.string(),
        initial: sizes,
        isGzipEstimated: z.boolean().optional().describe("Its gzip change is worked out from its raw change."),
        isBrotliEstimated: z.boolean().optional(),
        mapOnlyIn,
        importers: texts,
      }),
    ),
    measured: z
      .array(
        change.extend({
          type: z.enum(["total", "initial", "entry", "file", "package"]),
          name: z.string(),
          metric: z.enum(["transferred", "unused"]),
        }),
      )
      .optional()
      .describe("Only where both builds were measured, or have coverage."),
    loadMoves: z.array(sizes.extend({ name: z.string(), from: load, to: load })),
    files: z.array(
      changes.extend({
        status,
        ...sides,
        label: z.string().optional(),
        splitFrom: z.string().optional(),
        asset: z.string().optional(),
        mergedInto: z.string().optional(),
        mapOnlyIn,
      }),
    ),
    modules: z.array(
      changes.extend({
        status: z.enum([...status.options, "moved"]),
        ...sides,
        package: z.string().nullable(),
        workspace: z.string().optional(),
        isRuntime: z.boolean().optional(),
        isMapOneSided,
        isSourceChanged: z.boolean().optional(),
      }),
    ),
    unattributed: z.array(changes.extend({ reason: z.string() })),
    packages: z.array(group.extend({ versions: z.object({ base: texts, head: texts }), copies: change })),
    workspaces: z.array(group),
    runtime: group.nullable(),
    findings: z.object({ added: z.array(finding), resolved: z.array(finding) }),
  })
  .meta({ id: "Diff" });

const origin = z.enum(["stats", "metafile", "plugin", "bundle", "inferred"]);
const notes = z.object({ loaders: texts.optional(), isVirtual: z.boolean().optional(), bailouts: texts.optional() });

export const importGraph: z.ZodType<ImportGraph> = z
  .object({
    origin,
    modules: texts,
    entries: z.array(count),
    edges: z.array(z.object({ from: count, to: count, isDynamic: z.boolean().optional() })),
    notes: z.record(z.string(), notes),
    shared: z.object({ modules: texts, parts: z.array(z.object({ users: z.array(count), bytes: count })) }).optional(),
  })
  .meta({ id: "ImportGraph" });

export const importLine = z.object({
  line: count,
  specifier: z.string(),
  text: z.string().optional().describe("The statement, for those who may read the sources."),
});

export const why: z.ZodType<Why> = notes
  .extend({
    target: z.string(),
    kind: z.enum(TARGET_KINDS),
    origin,
    chains: z.array(texts).describe("Module paths from an entry, shortest first."),
    lines: z
      .array(z.array(importLine.nullable()))
      .describe("For each module of each chain, where it imports the next."),
    declarations: z
      .array(
        sizes.extend({
          module: z.string(),
          name: z.string().nullable(),
          kind: z.enum(["declaration", "effects", "inlined", "wrapper", "namespace"]),
          line: count.optional(),
          usedBy: texts,
        }),
      )
      .describe("All that ships of a module, or what others use of a package."),
    caveats: texts.describe("What makes the answer less sure."),
    importers: z.array(z.object({ path: z.string(), isDynamic: z.boolean() })),
    size: sizes,
    retained: sizes.extend({ modules: count, packages: texts }).describe("What would leave the build with it."),
  })
  .meta({ id: "Why" });

const breach = z.object({
  id: z.string().describe("The same for one check on one subject, from build to build."),
  rule: z.enum(["budget", "banned-package", "finding"]),
  limit: z.enum(["max", "maxGrowth"]).optional().describe("Which of a budget's limits it is past."),
  size: count.describe("Of its subject, in the budget's metric."),
  growth: count.nullable().describe("Against the baseline, where that is known."),
  message: z.string(),
});

export const acceptance = z
  .object({ id: z.string(), by: z.string(), reason: z.string(), at: time, commit: z.string().nullable() })
  .meta({ id: "Acceptance" });

export const summary = z
  .object({
    verdict: z.string(),
    target: z.string().describe("The target that `verdict` and `compareUrl` are of."),
    targets: z
      .array(
        z.object({ name: z.string(), verdict: z.string(), url: z.string().describe("Its comparison, or its page.") }),
      )
      .describe("Each target against the same one of the baseline."),
    baseline: z.object({ build: buildInfo, reason: z.string() }).nullable(),
    compareUrl: z.string().nullable().describe("Null if there is no baseline, or it lacks the target."),
    breaches: z.array(breach).describe("Those that fail the build."),
    accepted: z.array(breach.extend({ acceptance })).describe("Those that a member has accepted."),
    acceptUrl: z.string().describe("The page on which its breaches can be accepted."),
    unchecked: texts,
    federationFindings: z.array(finding).describe("What this build would break in the team's environments."),
    markdown: z.string(),
  })
  .meta({ id: "Summary" });
export type Summary = z.output<typeof summary>;

const buildRef = z.object({
  id: z.string(),
  createdAt: time,
  target: z.string().optional().describe("Where the package is, if the default target lacks it."),
});
export const packageUse = z.object({
  project: z.string(),
  name: z.string(),
  version: z.string().nullable(),
  builds: count,
  first: buildRef,
  last: buildRef,
  isCurrent: z.boolean().describe("The newest build of the default branch has it."),
});
export type PackageUse = z.output<typeof packageUse>;
