import type { RemoteImport, RemoteUse } from "../../report/federation-app";
import { groupBy, unique } from "../../util/collections";
import { withoutQuery } from "../../util/paths";

export const DEFAULT_SCOPE = "default";

/** Undefined for the default scope alone, which facts leave out. */
export function unusualScopes(scopes: readonly string[]): string[] | undefined {
  return scopes.every((scope) => scope === DEFAULT_SCOPE) ? undefined : unique(scopes);
}

export const isManifestAddress = (entry: string | null | undefined): boolean =>
  withoutQuery(entry ?? "").endsWith(".json");

/** The module that a container's key stands for, and the key itself if it lacks its "./". */
export function moduleOfKey(key: string): { module: string; key?: string } {
  if (key === "." || key === "./") return { module: "." };
  return key.startsWith("./") ? { module: key.slice(2) } : { module: key, key };
}

const NAME_AT_ADDRESS = /^(@?[^@:\s]+)@(.+)$/;

/** "name@url" is how a remote's container name and address are written. */
export function splitAddress(text: string | null | undefined): { name: string | null; entry: string | null } {
  const [, name, entry] = NAME_AT_ADDRESS.exec(text ?? "") ?? [];
  if (name) return { name, entry };
  const isAddress = text?.includes("/") && !text.startsWith("@");
  return { name: null, entry: isAddress ? (text ?? null) : null };
}

export interface RemoteDraft extends Pick<RemoteUse, "loadsAs" | "declaredAs" | "scopes" | "side"> {
  alias?: string | null;
  name?: string | null;
  entry?: string | null;
}

export function remoteUse({ alias, name, entry, ...rest }: RemoteDraft, imports: RemoteImport[] = []): RemoteUse {
  const known = name || alias;
  const label = known || entry || "(unknown)";
  const use = {
    ...rest,
    alias: alias || label,
    name: label,
    entry: entry ?? null,
    ...(!known && { isNameless: true }),
  };
  return withImports({ ...use, modules: [], areModulesCertain: true }, imports);
}

/** The remote with more imports, and one row for each module. */
export function withImports(use: RemoteUse, more: RemoteImport[]): RemoteUse {
  const byModule = groupBy([...(use.imports ?? []), ...more], ({ module, key }) => JSON.stringify([module, key]));
  const imports = [...byModule.values()].map((same): RemoteImport => {
    const names = groupBy(
      same.flatMap((each) => each.names),
      ({ name }) => name,
    );
    return {
      ...(same.find(({ site }) => site) ?? same[0]),
      isCertain: same.some(({ isCertain }) => isCertain),
      names: [...names.values()].map(([first]) => first),
    };
  });
  return {
    ...use,
    imports,
    modules: unique(imports.map(({ module }) => module)).sort(),
    areModulesCertain: imports.every(({ isCertain }) => isCertain),
  };
}
