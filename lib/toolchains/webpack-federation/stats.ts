import type { Consume } from "../../report/federation-app";
import { packageAt } from "../../report/package-path";
import { getOrCreate, groupBy, unique } from "../../util/collections";
import { moduleOfKey, remoteUse, splitAddress } from "../federation/remote-use";
import type { Declaration, Wiring } from "../federation/wiring";
import { type Compilation, leavesOf, type StatsModule } from "../webpack/stats";

const PROVIDE = /^provide (?:shared )?module \((.*?)\)(?: \(.*?\))? (@?[^@]+)@(\S+?)(?: = |\|)(.*)$/;
const CONSUME =
  /^consume shared module \((.*?)\)(?: \([^)]*\))? (@?[^@]+)@(.*?)((?: \((?:strict|singleton|fallback: .*|eager|layer: .*)\))*)$/;
const REMOTE = /^remote \(.*?\) (?:webpack|rspack)\/container\/(?:reference|fallback)\/(\S+)(?: \S+)*? (\.\S*|\.\/.*)$/;

/** What the names of webpack's and Rspack's federation modules say. Null if there are none. */
export function declarationOfStats(compilation: Compilation, path: string): Declaration | null {
  const wiring = wiringOf(compilation);
  const { exposes, remotes, provides, consumes } = wiring;
  if (!exposes.length && !remotes.length && !provides.length && !consumes.length) return null;
  const packagesIn = packagesByFile(compilation);
  const hasRuntime = [...packagesIn.values()].flat().some((name) => name.startsWith("@module-federation/"));
  return { path, kind: "stats", wiring: { ...wiring, rule: hasRuntime ? "version-first" : "webpack" }, packagesIn };
}

function packagesByFile({ modules, chunks }: Compilation): Map<string, string[]> {
  const byChunk = new Map<string, Set<string>>();
  for (const module of modules) {
    const paths = leavesOf(module).flatMap(({ name }) => (name?.startsWith(".") ? name : []));
    const names = paths.flatMap((path) => packageAt(path)?.name ?? []);
    for (const id of module.chunks) for (const name of names) getOrCreate(byChunk, id, () => new Set()).add(name);
  }
  return new Map(chunks.flatMap(({ id, files }) => files.map((file) => [file, [...(byChunk.get(id) ?? [])]])));
}

function wiringOf({ modules, chunks, entrypoints }: Compilation): Omit<Wiring, "rule"> {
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

  const used = matches(REMOTE, "identifier").map(([, alias, key]) => ({ alias, key }));
  const addressOf = (alias: string): string | null => {
    const externals = modules.filter(({ name }) => name?.startsWith("external "));
    const external =
      externals.find(({ reasons }) =>
        reasons.some(({ userRequest }) => userRequest?.endsWith(`/container/reference/${alias}`)),
      ) ?? externals.find(({ name }) => name?.includes(`"${alias}@`));
    return /"(.*)"/s.exec(external?.name ?? "")?.[1] ?? null;
  };
  const provides = matches(PROVIDE, "name").map(([, scope, name, version, path]) => ({
    name,
    scope,
    version,
    eager: false,
    path,
  }));
  const consumes = matches(CONSUME, "name").map(([, scope, name, range, flags]): Consume => {
    const hasFallback = flags.includes("(fallback: ");
    const copies = hasFallback ? provides.filter((each) => each.name === name) : [];
    return {
      name,
      scope,
      version: (copies.find(({ path }) => flags.includes(path)) ?? copies[0])?.version ?? null,
      // Webpack writes an exact version as "=1.2.3", and no range as "*".
      requiredVersion: range === "*" ? null : range.replace(/^=/, ""),
      singleton: flags.includes("(singleton)"),
      strictVersion: flags.includes("(strict)"),
      eager: flags.includes("(eager)"),
      hasFallback,
      isCertain: true,
    };
  });
  return {
    name:
      Object.entries(entrypoints).find(([, entry]) => entry.chunks.some((id) => container?.chunks.includes(id)))?.[0] ??
      chunksOf(container)[0]?.names[0] ??
      null,
    exposes: exposesIn(container?.identifier ?? "").map(([key, options]) => ({
      key,
      files: filesWith(options.import?.at(-1) ?? "\0", options.name),
    })),
    remotes: [...groupBy(used, ({ alias }) => alias)].map(([alias, same]) =>
      remoteUse(
        { alias, ...splitAddress(addressOf(alias)) },
        same.map(({ key }) => ({ ...moduleOfKey(key), isCertain: true, names: [] })),
      ),
    ),
    provides: provides.map(({ path, ...provide }) => ({
      ...provide,
      eager: consumes.some(({ name, eager }) => name === provide.name && eager),
      files: filesWith(path),
    })),
    consumes,
  };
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
