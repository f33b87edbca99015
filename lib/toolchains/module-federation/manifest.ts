import * as z from "zod";
import type { Consume, RemoteUse } from "../../report/federation-app";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { groupBy } from "../../util/collections";
import { DEFAULT_SCOPE, remoteUse, splitAddress } from "../federation/remote-use";
import type { Wiring } from "../federation/wiring";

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
  metaData: z.object({ publicPath: optionalText }).catch({}),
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

type Manifest = z.output<typeof manifestSchema>;

// Manifests may have a range or "*" where a version belongs.
const VERSION = /^\d+\.\d+\.\d+(-[\w.-]+)?(\+[\w.-]+)?$/;

/** `mf-manifest.json` or `mf-stats.json`. */
export function readFederationManifest(json: RawJson): Wiring {
  const { name, metaData, exposes, remotes, shared } = manifestSchema.parse(parseRaw(json));
  const consumes = shared.map(consumeOf);
  return {
    name,
    rule: "version-first",
    manifestPublicPath: metaData.publicPath === "auto" ? undefined : (metaData.publicPath ?? undefined),
    exposes: exposes.map((expose) => {
      const module = expose.name.replace(/^\.\//, "");
      // Metro lists an expose's sources where its files should be.
      return { key: module === "." ? module : `./${module}`, files: [...expose.assets, `exposed/${module}.bundle`] };
    }),
    remotes: remotesOf(remotes),
    provides: consumes.map(({ name, scope, version, eager }, index) => {
      return { name, scope, version, eager: eager ?? false, files: shared[index].assets };
    }),
    consumes,
  };
}

function consumeOf(row: Manifest["shared"][number]): Consume {
  return {
    name: row.name,
    scope: row.shareScope ?? DEFAULT_SCOPE,
    version: row.version && VERSION.test(row.version) ? row.version : null,
    requiredVersion: row.requiredVersion ?? null,
    singleton: row.singleton ?? null,
    eager: row.eager ?? null,
    strictVersion: row.strictVersion ?? null,
    hasFallback: true,
    isCertain: false,
  };
}

/** There is a row for each imported module. */
function remotesOf(rows: Manifest["remotes"]): RemoteUse[] {
  const aliasOf = ({ alias, federationContainerName }: Manifest["remotes"][number]): string =>
    alias ?? splitAddress(federationContainerName).name ?? federationContainerName;
  return [...groupBy(rows, aliasOf)].map(([alias, same]) => {
    const [first] = same;
    // Under Metro the container's name holds the address, and the module's name is a placeholder.
    const address = splitAddress(first.federationContainerName);
    const modules = address.entry ? [] : same.flatMap(({ moduleName }) => moduleName ?? []);
    const imports = modules
      .filter((module) => module !== "UNKNOWN")
      .map((module) => ({ module: module.replace(/^\.\//, ""), isCertain: true, names: [] }));
    const name = address.entry ? address.name : first.federationContainerName;
    const entry = address.entry ?? (first.entry === "*" ? null : first.entry);
    return { ...remoteUse({ alias, name, entry }, imports), areModulesCertain: imports.length > 0 };
  });
}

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
