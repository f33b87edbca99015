import type { Consume, RemoteUse } from "../../report/federation-app";
import { packageAt } from "../../report/package-path";
import { getOrCreate, groupBy } from "../../util/collections";
import { moduleOfKey, remoteUse, splitAddress } from "../federation/remote-use";
import type { Declaration, Wiring } from "../federation/wiring";
import { type Compilation, leavesOf, type StatsModule } from "../webpack/stats";
import { StatsFiles } from "./stats-files";

/** `provide shared module (default) react@18.3.1 = ./node_modules/react/index.js` */
const PROVIDE = /^provide (?:shared )?module \((.*?)\)(?: \(.*?\))? (@?[^@]+)@(\S+?)(?: = |\|)(.*)$/;
/** `consume shared module (default) react@^18 (singleton) (fallback: ./node_modules/react/index.js)` */
const CONSUME =
  /^consume shared module \((.*?)\)(?: \([^)]*\))? (@?[^@]+)@(.*?)((?: \((?:strict|singleton|fallback: .*|eager|layer: .*)\))*)$/;
/** `remote (default) webpack/container/reference/pay ./Button` */
const REMOTE = /^remote \(.*?\) (?:webpack|rspack)\/container\/(?:reference|fallback)\/(\S+)(?: \S+)*? (\.\S*|\.\/.*)$/;
/** As in `external "pay@https://pay.example/remoteEntry.js"`. */
const QUOTED = /"(.*)"/s;

/** A package that the app provides, and the path of its copy. */
interface Offer {
  name: string;
  scope: string;
  version: string;
  path: string;
}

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

function wiringOf(compilation: Compilation): Omit<Wiring, "rule"> {
  const { modules, entrypoints } = compilation;
  const files = new StatsFiles(compilation);
  const container = modules.find(({ name }) => name === "container entry");
  const containerEntry = Object.keys(entrypoints).find((name) =>
    entrypoints[name].chunks.some((id) => container?.chunks.includes(id)),
  );
  const offers = matchesIn(modules, PROVIDE, "name").map(([, scope, name, version, path]): Offer => {
    return { name, scope, version, path };
  });
  const consumes = consumesIn(modules, offers);
  const eager = new Set(consumes.filter((consume) => consume.eager).map(({ name }) => name));
  return {
    name: containerEntry ?? files.chunksWith(container?.chunks)[0]?.names[0] ?? null,
    exposes: exposesIn(container?.identifier ?? "").map(([key, options]) => ({
      key,
      files: files.filesWith(options.import?.at(-1), options.name),
    })),
    remotes: remotesIn(modules),
    provides: offers.map(({ path, ...offer }) => ({
      ...offer,
      eager: eager.has(offer.name),
      files: files.filesWith(path),
    })),
    consumes,
  };
}

function matchesIn(modules: readonly StatsModule[], pattern: RegExp, field: "name" | "identifier"): RegExpExecArray[] {
  return modules.map((module) => pattern.exec(module[field] ?? "")).filter((match) => match !== null);
}

function consumesIn(modules: readonly StatsModule[], offers: readonly Offer[]): Consume[] {
  const offersByName = groupBy(offers, ({ name }) => name);
  return matchesIn(modules, CONSUME, "name").map(([, scope, name, range, flags]): Consume => {
    const hasFallback = flags.includes("(fallback: ");
    const copies = hasFallback ? (offersByName.get(name) ?? []) : [];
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
}

function remotesIn(modules: readonly StatsModule[]): RemoteUse[] {
  const externals = modules.filter(({ name }) => name?.startsWith("external "));
  const addressOf = (alias: string): string | undefined => {
    const isReferred = ({ reasons }: StatsModule): boolean =>
      reasons.some(({ userRequest }) => userRequest?.endsWith(`/container/reference/${alias}`));
    const external = externals.find(isReferred) ?? externals.find(({ name }) => name?.includes(`"${alias}@`));
    return QUOTED.exec(external?.name ?? "")?.[1];
  };
  const used = matchesIn(modules, REMOTE, "identifier").map(([, alias, key]) => ({ alias, key }));
  return [...groupBy(used, ({ alias }) => alias)].map(([alias, same]) => {
    const imports = same.map(({ key }) => ({ ...moduleOfKey(key), isCertain: true, names: [] }));
    return remoteUse({ alias, ...splitAddress(addressOf(alias)) }, imports);
  });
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
