// A name such as `288sr1ctnfql4.js` tells a person nothing. Labels are made from what the report holds already.
import { BuildNames } from "../report/hashed-names";
import { groupNameOf, ownerOf } from "../report/owners";
import type { Entry, ReportFile, ReportModule } from "../report/types";
import type { BuildFacts } from "../toolchains/build-facts";
import { groupBy, groupByEach, maxBy, sumOf } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { baseName, folderOf } from "../util/paths";
import { plural } from "../util/wording";

/** The entries that load a file. */
interface Users {
  atStart: Entry[];
  later: Entry[];
}

/** A package, a workspace, or one of the project's own modules. */
interface Part {
  name: string;
  bytes: number;
  isOwn: boolean;
}

/** A part is named beside the first if it has this much of the chunk. */
const NOTABLE_SHARE = 0.2;
/** A longer one is no path, but a `data:` URL or the like. */
const LONGEST_NAME = 300;
const EXTENSIONS = /\..*$/s;
const SEPARATOR = /[-.~]/;

/** Gives a `label` to each script and style sheet whose name is a hash or a number, in whole or in part. */
export function labelChunks(
  files: readonly ReportFile[],
  entries: readonly Entry[],
  facts: readonly BuildFacts[],
): void {
  const names = new BuildNames(files.map(({ path }) => path));
  const chunks = files.filter(({ kind, path }) => (kind === "js" || kind === "css") && names.isMachineNamed(path));
  if (!chunks.length) return;
  const atStart = groupByEach(entries, (entry) => entry.initialFiles);
  const later = groupByEach(entries, (entry) => entry.asyncFiles);
  const index = new PathIndex(chunks.map(({ path }) => path));
  const sources = new Map(
    facts.flatMap(({ chunkSources = [], from }) =>
      chunkSources.map(({ file, path }) => [index.resolve(file, from), path]),
    ),
  );

  for (const file of chunks) {
    const users = { atStart: atStart.get(file.path) ?? [], later: later.get(file.path) ?? [] };
    const label = labelOf(file, users, entries.length, sources.get(file.path));
    if (label) file.label = label;
  }
  for (const alike of groupBy(chunks, ({ label }) => label).values())
    if (alike.length > 1) alike.forEach(nameMainModule);
}

/** A large package is often cut into several chunks, which its name alone does not tell apart. */
function nameMainModule(file: ReportFile): void {
  const [main] = file.modules;
  if (!main?.package || file.label?.split(" + ")[0] !== main.package) return;
  const more = file.modules.length - 1;
  file.label = `${main.package}: ${baseName(main.path)}${more ? ` + ${more} more` : ""}`;
}

function labelOf(file: ReportFile, users: Users, entryCount: number, source: string | undefined): string | undefined {
  const parts = partsOf(file);
  const [only, ...others] = users.atStart;
  // An entry that is only inferred from a script has that script's name. And of a measured site, pages that were
  // not opened may load the file too.
  const isOneRoutes = only && !others.length && entryCount > 1 && only.name !== file.path && !only.visit;
  if (isOneRoutes && file.kind === "css") return `styles of ${only.kind} ${only.name}`;
  if (isOneRoutes)
    return withMainPart(
      { name: `${only.kind} ${only.name}`, bytes: 0, isOwn: true },
      parts.filter((part) => !part.isOwn),
      file,
    );

  const start = startOf(file, source);
  const lead = parts.find(({ name }) => name === (start && groupNameOf(start)));
  if (lead) return withMainPart(lead, parts, file);
  if (parts.length) return describeContent(parts, file);
  if (file.modules.some(({ isRuntime }) => isRuntime)) return "bundler runtime";
  return describeUsers(file, users, entryCount);
}

/** Largest first. */
function partsOf({ modules }: ReportFile): Part[] {
  const written = modules.filter((module) => !module.isRuntime && module.path.length <= LONGEST_NAME);
  return [...groupBy(written, groupNameOf)]
    .map(([name, group]) => ({
      name,
      bytes: sumOf(group, ({ bytes }) => bytes),
      isOwn: ownerOf(group[0]).kind === "own",
    }))
    .sort((a, b) => b.bytes - a.bytes);
}

/**
 * The module that the chunk was made for, which is what an `import()` names. A manifest may say; otherwise bundlers name
 * the chunk after it, as `Help-B1x9Qk2a.js` is after `Help.tsx` or `Help/index.tsx`.
 */
function startOf({ path, modules, load }: ReportFile, source: string | undefined): ReportModule | undefined {
  const declared = modules.find((module) => module.path === source);
  if (declared) return declared;
  const name = baseName(path);
  const isNamesake = (module: ReportModule): boolean => {
    const stem = baseName(module.path).replace(EXTENSIONS, "");
    const stems = stem === "index" ? [stem, baseName(folderOf(module.path))] : [stem];
    return stems.some((each) => name.startsWith(each) && SEPARATOR.test(name.charAt(each.length)));
  };
  const own = modules.filter((module) => module.package === null && !module.isRuntime);
  const namesakes = own.filter(isNamesake);
  // A module comes after all that it imports.
  return (
    maxBy(namesakes, ({ sourceIndex = 0 }) => sourceIndex) ??
    (load === "async" && own.length === 1 ? own[0] : undefined)
  );
}

const isNotable = (part: Part | undefined, file: ReportFile): part is Part =>
  part !== undefined && part.bytes >= file.bytes * NOTABLE_SHARE;

function withMainPart(lead: Part, parts: readonly Part[], file: ReportFile): string {
  const main = parts.find((part) => part !== lead);
  return isNotable(main, file) ? `${lead.name} + ${main.name}` : lead.name;
}

function describeContent([first, ...rest]: readonly Part[], file: ReportFile): string {
  const named = isNotable(rest[0], file) ? [first, rest[0]] : [first];
  const more = rest.length + 1 - named.length;
  return [...named.map(({ name }) => name), ...(more ? [`${more} more`] : [])].join(" + ");
}

/** Without a map, who loads it is all that is known. */
function describeUsers(
  { path, kind, isLegacy }: ReportFile,
  { atStart, later }: Users,
  entryCount: number,
): string | undefined {
  const what = kind === "css" ? "styles" : "code";
  const [first] = atStart;
  if (isLegacy) return `${what} for old browsers`;
  if (atStart.length > 1)
    return `${what} shared by ${plural(atStart.length, first.kind, first.kind === "entry" ? "entries" : undefined)}`;
  if (first) return first.name === path ? undefined : `${what} of ${first.name}`;
  return later.length === 1 && entryCount > 1 ? `lazy ${what} of ${later[0].name}` : undefined;
}
