import { z } from "zod";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";

const texts = z.array(z.string()).catch([]);
const optionalText = z.string().nullish().catch(null);
const optionalFlag = z.boolean().nullish().catch(null);
const group = z.object({ sync: texts }).catch({ sync: [] });
const assets = z
  .object({ js: group, css: group })
  .transform(({ js, css }) => [...js.sync, ...css.sync])
  .catch([]);

// `getPublicPath` is code. It is not in this schema, so nothing ever sees it.
const manifestSchema = z.object({
  name: z.string(),
  shared: z
    .array(
      z.object({
        name: z.string(),
        version: optionalText,
        requiredVersion: optionalText,
        singleton: optionalFlag,
        eager: optionalFlag,
        strictVersion: optionalFlag,
        shareScope: optionalText,
        assets,
      }),
    )
    .default([]),
  remotes: z
    .array(
      z.object({
        federationContainerName: z.string(),
        moduleName: optionalText,
        alias: optionalText,
        entry: optionalText,
      }),
    )
    .default([]),
  exposes: z.array(z.object({ name: z.string(), assets })).default([]),
});

export type FederationManifest = z.output<typeof manifestSchema>;

/** `mf-manifest.json` or `mf-stats.json`. */
export const readFederationManifest = (json: RawJson): FederationManifest => manifestSchema.parse(parseRaw(json));

const packageSchema = z.object({ "zephyr:dependencies": z.record(z.string(), z.string()) });

/** By remote alias, the selector in `[registry:][appUid@]selector`. */
export function readZephyrSelectors(json: RawJson): Map<string, string> {
  const selectorOf = (value: string): string =>
    value.startsWith("workspace:") ? "workspace:*" : value.replace(/^\w+:(?!\/)/, "").replace(/^.*@/, "");
  return new Map(
    Object.entries(packageSchema.parse(parseRaw(json))["zephyr:dependencies"]).map(([alias, value]) => [
      alias,
      selectorOf(value),
    ]),
  );
}
