import { z } from "zod";
import type { FederationChange } from "../federation/compare";
import { type Federation, FEDERATION_FINDING_CODES } from "../federation/types";
import type { FederationApp } from "../report/federation-app";
import { count, finding, sizes, texts } from "./size-schemas";

const expose = sizes.extend({ name: z.string(), files: texts });
const unknowable = z.boolean().nullable();
const appFacts = z.object({
  name: z.string(),
  rule: z.enum(["version-first", "loaded-first", "webpack"]),
  isNative: z.boolean(),
  remotes: z.array(
    z.object({
      alias: z.string(),
      name: z.string(),
      entry: z.string().nullable(),
      modules: texts,
      areModulesCertain: z.boolean(),
      selector: z.string().optional(),
    }),
  ),
  shared: z.array(
    sizes.extend({
      name: z.string(),
      scope: z.string(),
      version: z.string().nullable(),
      requiredVersion: z.string().nullable(),
      singleton: unknowable,
      eager: unknowable,
      strictVersion: unknowable,
      hasFallback: z.boolean(),
      isCertain: z.boolean(),
    }),
  ),
});

export const federationApp: z.ZodType<FederationApp> = appFacts
  .extend({ exposes: z.array(expose), packages: z.array(sizes.extend({ name: z.string(), exposed: sizes })) })
  .meta({ id: "FederationApp" });

export const federation: z.ZodType<Federation> = z
  .object({
    apps: z.array(appFacts.extend({ exposes: texts, exposeDetails: z.array(expose), build: z.string().optional() })),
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
      }),
    ),
    sharing: z.array(z.object({ host: z.string(), package: z.string(), saved: sizes, fallbacks: sizes })),
    findings: z.array(
      finding.extend({ code: z.enum(FEDERATION_FINDING_CODES), app: z.string(), remote: z.string().optional() }),
    ),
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
