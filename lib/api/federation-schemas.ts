import * as z from "zod";
import type { FederationChange } from "../federation/compare";
import { type Federation, FEDERATION_FINDING_CODES, LINK_REASONS } from "../federation/types";
import { type FederationApp, RUNTIME_TRAITS, SHARE_RULES } from "../report/federation-app";
import { count, finding, sizes, texts } from "./size-schemas";

const unknowable = z.boolean().nullable();
const side = z.enum(["page", "container"]).optional();
const site = z
  .object({
    file: z.string(),
    line: count,
    column: count,
    original: z.object({ source: z.string(), line: count }).optional(),
  })
  .optional();

const expose = sizes.extend({ name: z.string(), key: z.string().optional(), files: texts, exports: texts.optional() });

const remoteImport = z.object({
  module: z.string(),
  key: z.string().optional(),
  isCertain: z.boolean(),
  names: z.array(
    z.object({ name: z.string(), alternatives: texts.optional(), needsDefault: z.boolean().optional(), site }),
  ),
  site,
});

const remote = z.object({
  alias: z.string(),
  name: z.string(),
  isNameless: z.boolean().optional(),
  entry: z.string().nullable(),
  loadsAs: z.enum(["script", "module", "manifest", "custom"]).optional(),
  declaredAs: z.enum(["option", "external", "call"]).optional(),
  scopes: texts.optional(),
  side,
  modules: texts,
  areModulesCertain: z.boolean(),
  imports: z.array(remoteImport).optional(),
  selector: z.string().optional(),
});

const sharedPackage = z.object({ name: z.string(), scope: z.string(), version: z.string().nullable() });
const shareOptions = sharedPackage.extend({
  requiredVersion: z.string().nullable(),
  singleton: unknowable,
  eager: unknowable,
  strictVersion: unknowable,
  hasFallback: z.boolean(),
  isCertain: z.boolean(),
});
const consume = shareOptions.extend({
  isVersionInferred: z.boolean().optional(),
  isSynchronous: z.boolean().optional(),
  side,
  site,
});

const container = z.object({
  file: z.string(),
  format: z.enum(["script", "module"]),
  global: z.string().optional(),
  needsRuntimeChunk: z.boolean().optional(),
  scopes: texts.optional(),
  publicPath: z.object({ value: z.string(), relativeTo: z.enum(["page", "container"]) }).optional(),
  chunkIds: texts.optional(),
});

const appFacts = z.object({
  name: z.string(),
  nameFrom: z.enum(["bundler", "none"]).optional(),
  toolchain: z.string().optional(),
  rule: z.enum(SHARE_RULES),
  traits: z.array(z.enum(RUNTIME_TRAITS)).optional(),
  isNative: z.boolean(),
  container: container.optional(),
  manifestPublicPath: z.string().optional(),
  chunkGlobal: z.string().optional(),
  shared: z.array(shareOptions.extend(sizes.shape)),
  provides: z.array(sharedPackage.extend({ eager: z.boolean(), side })).optional(),
  consumes: z.array(consume).optional(),
  gaps: texts.optional().describe("What could not be read."),
});

export const federationApp: z.ZodType<FederationApp> = appFacts
  .extend({
    remotes: z.array(remote),
    exposes: z.array(expose),
    packages: z.array(sizes.extend({ name: z.string(), exposed: sizes })),
    ownCopies: z.array(z.object({ name: z.string(), file: z.string() })).optional(),
  })
  .meta({ id: "FederationApp" });

const federationFinding = finding.extend({
  code: z.enum(FEDERATION_FINDING_CODES),
  app: z.string(),
  remote: z.string().optional(),
  name: z.string().optional().describe("The export concerned."),
  source: z.string().optional(),
  line: count.optional(),
});

export const federation: z.ZodType<Federation> = z
  .object({
    apps: z.array(
      appFacts.extend({
        remotes: z.array(remote.extend({ app: z.string().optional(), linkedBy: z.enum(LINK_REASONS).optional() })),
        exposes: texts,
        exposeDetails: z.array(expose),
        build: z.string().optional(),
      }),
    ),
    edges: z.array(z.object({ from: z.string(), to: z.string(), modules: texts })),
    hosts: texts,
    resolutions: z.array(
      z.object({
        host: z.string(),
        app: z.string(),
        package: z.string(),
        version: z.string().nullable(),
        provider: z.string().nullable(),
        outcome: z.enum(["satisfied", "out-of-range", "own-copy", "throws", "unknown"]),
        requiredVersion: z.string().nullable().optional(),
        otherwise: z.string().optional().describe("The version if the remotes' entries arrive in another order."),
      }),
    ),
    sharing: z.array(z.object({ host: z.string(), package: z.string(), saved: sizes, fallbacks: sizes })),
    findings: z.array(federationFinding),
  })
  .meta({ id: "Federation" });

export const federationChange: z.ZodType<FederationChange> = z.object({
  kind: z.enum(["app", "edge", "expose", "version", "finding"]),
  status: z.enum(["added", "removed", "changed"]),
  subject: z.string(),
  base: z.string().nullable(),
  head: z.string().nullable(),
});

export const federationChoices = z.object({
  teams: z.array(z.object({ slug: z.string(), environments: texts, labels: texts, apps: count })),
});
export type FederationChoices = z.output<typeof federationChoices>;
