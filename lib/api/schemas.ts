import * as z from "zod";
import { policySchema } from "../diff/policy";
import { PERMISSIONS } from "./permissions";
import { count, sizes } from "./size-schemas";

export interface Page<T> {
  items: T[];
  nextCursor: string | null;
}

export const pageOf = <S extends z.ZodType>(
  item: S,
): z.ZodObject<{ items: z.ZodArray<S>; nextCursor: z.ZodNullable<z.ZodString> }> =>
  z.object({ items: z.array(item), nextCursor: z.string().nullable() });

export const text = (most: number = 250): z.ZodString =>
  z
    .string()
    .trim()
    .min(1)
    .max(most)
    .regex(/^\P{Cc}*$/u, "it holds a control character");
export const slug = z
  .string()
  .max(64)
  .regex(/^[a-z0-9][a-z0-9._-]*$/, "use lower-case letters, digits, dots, dashes and underscores");
export const flag = z
  .enum(["true", "false", "1", "0"])
  .optional()
  .transform((value) => value === "true" || value === "1");
export const deletionQuery = z.object({
  purge: flag.describe("Delete its files now, not hours later. A server that is short of space always does."),
});
export const contentHash = z.string().regex(/^[0-9a-f]{64}$/, "give a SHA-256 hash in lower-case hex");
export const time = z.iso.datetime();

export const problem = z.object({ title: z.string(), status: count, detail: z.string() }).meta({ id: "Problem" });

const requestNumber = z.coerce
  .number<number | string>()
  .int()
  .min(1)
  .max(2 ** 31 - 1);

/** What decides a build's baseline. A repeated upload replaces all of it. */
export const lineage = z.object({
  pullRequest: requestNumber.optional(),
  ancestors: z
    .string()
    .max(8000)
    .regex(/^[0-9a-f]{7,64}(,[0-9a-f]{7,64})*$/, "give commit hashes with commas between")
    .optional()
    .describe("The commits before it, nearest first. The baseline is looked for among them."),
  baseBranch: text().optional().describe("The branch that the request is to be merged into."),
  forkPoint: text(64).optional().describe("The one of `ancestors` at which the request left that branch."),
  mergedRequest: requestNumber.optional().describe("The request that the commit merged, whose acceptances then apply."),
});
export type Lineage = z.output<typeof lineage>;

export const buildFields = z.object({
  commit: text().optional(),
  branch: text().optional(),
  release: text().optional().describe("A version name. It marks the build as a release."),
  label: text(64).optional().describe("Tells apart builds of one commit, such as ios and android."),
  ciUrl: text(2000)
    .regex(/^https?:\/\//, "it must be an http or https address")
    .optional()
    .describe("The CI run that made the build."),
  ...lineage.shape,
});
export type BuildFields = z.output<typeof buildFields>;

export const targetQuery = z.object({
  target: text().optional().describe("One of the build's targets. The default is browser, or else the first by name."),
});

export const sizesQuery = targetQuery.extend({
  brotli: flag.describe("With Brotli sizes too, if the job that follows an upload has measured them."),
});

const buildTarget = z.object({
  name: z.string(),
  totals: sizes.nullable(),
  initial: sizes.nullable(),
  error: z.string().optional().describe("Why this target alone could not be analysed."),
});
export type BuildTarget = z.output<typeof buildTarget>;

export const buildInfo = z
  .object({
    id: z.string(),
    status: z.enum(["queued", "ready", "failed"]),
    url: z.string().describe("The build's page."),
    error: z.string().optional().describe("Why it failed."),
    project: z.string(),
    createdAt: time,
    uploadedAt: time.describe("When it was last uploaded. Retention counts its age from then."),
    commit: z.string().nullable(),
    branch: z.string().nullable(),
    release: z.string().nullable(),
    label: z.string().nullable(),
    ciUrl: z.string().nullable(),
    pullRequest: count.nullable(),
    totals: sizes.nullable().describe("Of the default target, as is `initial`."),
    initial: sizes.nullable(),
    targets: z.array(buildTarget).describe("The default one first. Empty until this version has analysed the build."),
    isOutdated: z
      .boolean()
      .describe("An earlier version measured it, so its sizes may not compare with newer ones. It is being renewed."),
  })
  .meta({ id: "Build" });
export type BuildInfo = z.output<typeof buildInfo>;

export const permissions = z.array(z.enum(PERMISSIONS)).describe("What the caller may do here.");
export const buildWithPermissions = buildInfo.extend({
  permissions,
  isUnattended: z.boolean().describe("It is queued, and no worker is analysing it or any other build."),
});
export type BuildWithPermissions = z.output<typeof buildWithPermissions>;

export const environmentInfo = z.object({ name: z.string(), movedAt: time, build: buildInfo });
export type EnvironmentInfo = z.output<typeof environmentInfo>;

export const buildFilter = buildFields.pick({ commit: true, branch: true, release: true, label: true }).extend({
  status: buildInfo.shape.status.optional(),
  package: text().optional().describe("Only builds that hold this package."),
  version: text().optional().describe("With `package`: at this version."),
  q: text().optional().describe("Part of a commit, branch, release or label."),
  baseline: flag.describe("Give each build's baseline, and its change from that."),
  limit: z.coerce.number<number>().int().min(1).max(500).default(50),
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, "pass a nextCursor as it was given")
    .optional(),
});
export type BuildFilter = z.output<typeof buildFilter>;

export const newProject = z.object({
  slug,
  name: text(100).optional(),
  defaultBranch: text().optional(),
  team: slug.optional(),
});
export type NewProject = z.output<typeof newProject>;

const retentionLimit = z.number().int().min(1).max(1_000_000).nullable();

export const projectSettings = z
  .strictObject({
    name: text(100),
    defaultBranch: text(),
    policy: policySchema,
    keepDays: retentionLimit.describe("Builds older than this are deleted."),
    keepCount: retentionLimit.describe("Builds beyond the newest this many are deleted."),
    hasBadge: z.boolean(),
    publicKey: z.string().max(10_000).nullable().describe("PEM, to verify Re.Pack's code signatures with."),
  })
  .partial();
export type ProjectSettings = z.output<typeof projectSettings>;

export const projectInfo = z
  .object({
    slug: z.string(),
    name: z.string(),
    url: z.string(),
    defaultBranch: z.string(),
    policy: policySchema,
    hasBadge: z.boolean(),
    publicKey: z.string().nullable(),
    team: z.string(),
    keepDays: retentionLimit,
    keepCount: retentionLimit,
    createdAt: time,
    permissions,
    trend: z.array(sizes.extend({ createdAt: time })).describe("The totals of the latest builds, oldest first."),
  })
  .meta({ id: "Project" });
export type ProjectInfo = z.output<typeof projectInfo>;

export const newToken = z.object({ name: text(100), scope: z.enum(["upload", "read"]) });
export type NewToken = z.output<typeof newToken>;

export const tokenInfo = newToken.extend({ id: z.string(), createdAt: time, lastUsedAt: time.nullable() });
export type TokenInfo = z.output<typeof tokenInfo>;

export const password = z.string().min(8, "use at least 8 characters").max(128);
export const newAccount = z.object({ token: text(), name: text(100), email: z.email().max(250), password });
export type NewAccount = z.output<typeof newAccount>;

export const sessionInfo = z.object({
  user: z.object({ name: z.string(), email: z.string() }).nullable(),
  hasStorage: z.boolean().describe("False under `chunkscope open`, which has no accounts or projects."),
  hasPasswords: z.boolean().describe("False if people sign in only through the provider."),
  singleSignOn: z.string().nullable().describe("The name of the OpenID Connect provider, if there is one."),
  needsOwner: z.boolean().describe("Nobody has used the set-up link yet."),
});
export type SessionInfo = z.output<typeof sessionInfo>;
