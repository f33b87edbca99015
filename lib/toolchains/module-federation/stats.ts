import { unique } from "../../util/collections";
import { type Compilation, leavesOf, type StatsModule } from "../webpack/stats";

export interface ShareOptions {
  name: string;
  scope: string;
  requiredVersion: string | null;
  singleton: boolean;
  strictVersion: boolean;
  eager: boolean;
  hasFallback: boolean;
}

/** What the names of webpack's and Rspack's federation modules say. */
export interface StatsFederation {
  containerName: string | null;
  exposes: { name: string; files: string[] }[];
  remotes: { alias: string; address: string | null; modules: string[] }[];
  provided: { name: string; scope: string; version: string; files: string[] }[];
  consumed: ShareOptions[];
}

const PROVIDE = /^provide (?:shared )?module \((.*?)\)(?: \(.*?\))? (@?[^@]+)@(\S+?)(?: = |\|)(.*)$/;
const CONSUME =
  /^consume shared module \((.*?)\)(?: \([^)]*\))? (@?[^@]+)@(.*?)((?: \((?:strict|singleton|fallback: .*|eager|layer: .*)\))*)$/;
const REMOTE = /^remote \(.*?\) (?:webpack|rspack)\/container\/(?:reference|fallback)\/(\S+)(?: \S+)*? (\.\S*|\.\/.*)$/;

export function federationOfStats({ modules, chunks, entrypoints }: Compilation): StatsFederation | null {
  const matches = (pattern: RegExp, field: "name" | "identifier"): RegExpExecArray[] =>
    modules.flatMap((module) => [pattern.exec(module[field] ?? "")].filter((match) => match !== null));
  const container = modules.find(({ name }) => name === "container entry");
  const chunksOf = (module: StatsModule | undefined): Compilation["chunks"] =>
    chunks.filter(({ id }) => module?.chunks.includes(id));
  /** The lazy chunk that holds a source, with those that load together with it. */
  const filesWith = (request: string, chunkName?: string): string[] => {
    const tail = request.replace(/^(\.\.?\/)+/, "").replaceAll("\\", "/");
    const holder = modules.find((module) =>
      leavesOf(module).some(
        ({ name, identifier }) =>
          module.chunks.length &&
          [name, identifier].some(
            (text) =>
              text &&
              !/^(provide|consume|container)/.test(text) &&
              `/${text.replace(/\|.*/, "")}`
                .replace(/\.\w+$/, "")
                .endsWith(`/${tail.replace(/^\//, "").replace(/\.\w+$/, "")}`),
          ),
      ),
    );
    const chunk =
      chunks.find(({ names }) => names.includes(chunkName ?? "")) ?? chunksOf(holder).find(({ initial }) => !initial);
    return chunk
      ? unique(chunks.filter(({ id }) => id === chunk.id || chunk.siblings.includes(id)).flatMap(({ files }) => files))
      : [];
  };

  const used = matches(REMOTE, "identifier").map(([, alias, module]) => ({
    alias,
    module: module.replace(/^\.\/?/, "") || ".",
  }));
  const addressOf = (alias: string): string | null => {
    const externals = modules.filter(({ name }) => name?.startsWith("external "));
    const external =
      externals.find(({ reasons }) =>
        reasons.some(({ userRequest }) => userRequest?.endsWith(`/container/reference/${alias}`)),
      ) ?? externals.find(({ name }) => name?.includes(`"${alias}@`));
    return /"(.*)"/s.exec(external?.name ?? "")?.[1] ?? null;
  };
  const federation: StatsFederation = {
    containerName:
      Object.entries(entrypoints).find(([, entry]) => entry.chunks.some((id) => container?.chunks.includes(id)))?.[0] ??
      chunksOf(container)[0]?.names[0] ??
      null,
    exposes: exposesIn(container?.identifier ?? "").map(([name, options]) => ({
      name: name.replace(/^\.\//, ""),
      files: filesWith(options.import?.at(-1) ?? "\0", options.name),
    })),
    remotes: unique(used.map(({ alias }) => alias)).map((alias) => ({
      alias,
      address: addressOf(alias),
      modules: unique(used.filter((each) => each.alias === alias).map(({ module }) => module)),
    })),
    provided: matches(PROVIDE, "name").map(([, scope, name, version, path]) => ({
      name,
      scope,
      version,
      files: filesWith(path),
    })),
    consumed: matches(CONSUME, "name").map(([, scope, name, range, flags]) => ({
      name,
      scope,
      // Webpack writes an exact version as "=1.2.3", and no range as "*".
      requiredVersion: range === "*" ? null : range.replace(/^=/, ""),
      singleton: flags.includes("(singleton)"),
      strictVersion: flags.includes("(strict)"),
      eager: flags.includes("(eager)"),
      hasFallback: flags.includes("(fallback: "),
    })),
  };
  return container || federation.remotes.length || federation.provided.length || federation.consumed.length
    ? federation
    : null;
}

function exposesIn(identifier: string): [string, { name?: string; import?: string[] }][] {
  try {
    const exposes: unknown = JSON.parse(identifier.slice(identifier.indexOf("[["), identifier.lastIndexOf("]]") + 2));
    return Array.isArray(exposes)
      ? exposes.filter((entry) => typeof entry?.[0] === "string" && Array.isArray(entry[1]?.import))
      : [];
  } catch {
    return [];
  }
}
