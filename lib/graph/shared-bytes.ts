// Bytecode stores a string or literal once, however many modules use it. A report splits its bytes among them.
import type { Layout } from "../formats/layout";
import { totalOf } from "../report/sizes";
import type { ReportFile, ReportModule, Sizes } from "../report/types";
import { getOrCreate, groupBy, sumOf } from "../util/collections";

/** What is stored once for several modules. `users` are indexes into `modules`. */
export interface SharedBytes {
  modules: string[];
  parts: { users: number[]; bytes: number }[];
}

/** Undefined if the files share nothing. `pathOf` gives a source's module path. */
export function sharedBytesOf(
  layouts: readonly Layout[],
  files: readonly ReportFile[],
  pathOf: (source: string) => string,
): SharedBytes | undefined {
  const indexes = new Map<string, number>();
  const indexOf = (path: string): number => getOrCreate(indexes, path, () => indexes.size);
  const parts = layouts.flatMap(({ sourceNames, sharedParts }) => {
    const modules = sourceNames.map((name) => indexOf(pathOf(name ?? "")));
    return sharedParts.map(({ sources, bytes }) => ({ users: sources.map((source) => modules[source]), bytes }));
  });
  // Equal images are exported once.
  for (const { kind, modules, bytes } of files)
    if (kind === "asset" && modules.length > 1) parts.push({ users: modules.map(({ path }) => indexOf(path)), bytes });
  return parts.length ? { modules: [...indexes.keys()], parts } : undefined;
}

export class SharedParts {
  /** By the path of their first user. A part leaves only if that one does, so no other need be looked at. */
  private readonly byFirstUser: Map<string, SharedBytes["parts"]>;

  constructor(private readonly shared: SharedBytes) {
    this.byFirstUser = groupBy(shared.parts, ({ users }) => shared.modules[users[0]]);
  }

  /** Of some modules' sizes, what stays when they leave, because a module that stays uses it too. */
  stayingOf(leaving: readonly ReportModule[]): Sizes {
    const sharers = leaving.filter(({ sharedBytes }) => sharedBytes !== undefined);
    const paths = new Set(leaving.map(({ path }) => path));
    const parts = [...paths].flatMap((path) => this.byFirstUser.get(path) ?? []);
    const freed = parts.filter(({ users }) => users.every((user) => paths.has(this.shared.modules[user])));
    const share = sumOf(sharers, ({ sharedBytes = 0 }) => sharedBytes);
    const staying = Math.max(0, share - sumOf(freed, ({ bytes }) => bytes));
    // Shared bytes are taken to compress as well as the rest of these modules.
    const { bytes, gzip } = totalOf(sharers);
    return { bytes: staying, gzip: Math.round((staying * gzip) / (bytes || 1)) };
  }
}
