// Names the data modules that maps leave out. Each kind of evidence names a module only if it leaves no choice.
import { dataFormsOf, fileOf } from "../formats/data-imports";
import type { DataForm } from "../formats/data-literals";
import type { NamedBy } from "../report/types";
import { search } from "../sourcemap/binary-search";
import type { GeneratedText } from "../sourcemap/generated-text";
import type { SourceMap } from "../sourcemap/types";
import type { BuildFacts, DeclaredModule } from "../toolchains/build-facts";
import { locateSource } from "../toolchains/locate-source";
import { getOrCreate, groupBy, sumOf, unique } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { baseName } from "../util/paths";
import { byteStringOf, type DataUse, findDataUses } from "./data-uses";
import type { MeasuredFile, MeasuredStray } from "./measure";
import { sourceInProject } from "./resolve-import";
import { unmappedDataSources } from "./source-contents";

/** Reads a measured file again. Its map has original positions, which measuring does without. */
export type Reopen = (file: MeasuredFile) => Promise<{ text: GeneratedText; map(): Promise<SourceMap | null> }>;

interface Candidate {
  source: string;
  forms: DataForm[];
}

// Reading a map again is not worth it for less than this share of its file.
const SMALLEST_SHARE = 0.001;
// A declaration and escapes make a module's text a little longer than its data.
const WRAPPER_BYTES = 100;
const ESCAPE_SHARE = 0.05;
const MOST_GROWTH = 3;
// Among so many, no pair would be the only one that fits.
const MOST_PAIRS = 1e6;
const NAMES = /[\w$]+/g;
/** A file's name or a module's id where code can load it by that: `"./de-B1x9.js"`, `r(547)` or `[547,12]`. */
const LOADABLE_WORD = /[/"'`(,:[]([\w.$@+~-]+)(?=["'`),\]}])/g;

const unnamedIn = (file: MeasuredFile): MeasuredStray[] =>
  (file.strays ?? []).filter((stray) => stray.form !== "code" && !stray.source);

const pathOf = (source: string): string => locateSource(source).path;
const suits = ({ forms }: Candidate, { form }: MeasuredStray): boolean => form !== "code" && forms.includes(form);

/** Sets `source` on the files' strays where it can. */
export async function nameData(files: MeasuredFile[], facts: readonly BuildFacts[], reopen: Reopen): Promise<void> {
  const holders = files.filter((file) => unnamedIn(file).length);
  if (!holders.length) return;
  const index = new PathIndex(files.map(({ path }) => path));
  const declared = declaredModulesOf(facts, index);
  const chunkSources = chunkSourcesOf(facts, index);
  const usesByFile = new Map<MeasuredFile, DataUse[]>();

  for (const file of holders) {
    const modules = declared.get(file.path) ?? [];
    nameById(file, modules);
    nameByManifest(file, chunkSources.get(file.path) ?? []);
    nameBySize(file, modules, (bytes, size) => bytes >= size && bytes <= size * (1 + ESCAPE_SHARE) + WRAPPER_BYTES);
    if (sumOf(unnamedIn(file), (stray) => stray.bytes) >= file.bytes * SMALLEST_SHARE) {
      const { text, map } = await reopen(file);
      usesByFile.set(file, nameByOwnCode(file, text, await map()));
    }
    // Unused parts of a JSON file may have been dropped.
    nameBySize(file, modules, (bytes, size) => bytes <= size * MOST_GROWTH + WRAPPER_BYTES);
  }
  await nameByOtherFiles(files, index, usesByFile, reopen);
  // Last, as a label's path may start from wherever the bundler was run.
  for (const stray of holders.flatMap(unnamedIn))
    if (stray.label?.path) name(stray, [sourceInProject(stray.label.path)], "label");
}

function name(stray: MeasuredStray, sources: string[], namedBy: NamedBy): void {
  const paths = unique(sources.map(pathOf));
  const labelled = stray.label?.path && baseName(fileOf(stray.label.path));
  if (paths.length === 1 && (!labelled || labelled === baseName(paths[0])))
    Object.assign(stray, { source: sources[0], namedBy });
}

/** Pairs each stray with a candidate, if neither has another that fits. */
function pairUp<T extends Candidate>(
  file: MeasuredFile,
  candidates: T[],
  fits: (stray: MeasuredStray, candidate: T) => boolean,
  namedBy: NamedBy,
): void {
  if (!candidates.length || candidates.length * unnamedIn(file).length > MOST_PAIRS) return;
  const placed = [
    ...file.sources.map((source) => source.name),
    ...(file.strays ?? []).flatMap(({ source }) => source ?? []),
  ];
  const taken = new Set(placed.map(pathOf));
  const free = candidates
    .map((candidate) => ({ candidate, path: pathOf(candidate.source) }))
    .filter(({ path }) => !taken.has(path));

  const onlyFits = new Map<MeasuredStray, (typeof free)[number]>();
  const suitors = new Map<string, MeasuredStray | "several">();
  for (const stray of unnamedIn(file)) {
    const fitting = free.filter(({ candidate }) => suits(candidate, stray) && fits(stray, candidate));
    for (const { path } of fitting) suitors.set(path, (suitors.get(path) ?? stray) === stray ? stray : "several");
    if (fitting.length && fitting.every(({ path }) => path === fitting[0].path)) onlyFits.set(stray, fitting[0]);
  }
  for (const [stray, { candidate, path }] of onlyFits)
    if (suitors.get(path) === stray) name(stray, [candidate.source], namedBy);
}

function declaredModulesOf(facts: readonly BuildFacts[], index: PathIndex): Map<string | undefined, DeclaredModule[]> {
  return new Map(
    facts.flatMap(({ outputs = [], from }) =>
      outputs.map((output) => [index.resolve(output.name, from), output.modules] as const),
    ),
  );
}

function nameById(file: MeasuredFile, modules: DeclaredModule[]): void {
  const byId = new Map(modules.map((module) => [module.id, module.source]));
  for (const stray of unnamedIn(file)) {
    const declared = stray.label?.id && byId.get(stray.label.id);
    if (declared) name(stray, [declared], "stats");
  }
}

/** The data of a chunk that holds nothing else. */
const soleDataOf = (file: MeasuredFile): MeasuredStray | undefined =>
  !file.sources.length && file.strays?.length === 1 ? unnamedIn(file)[0] : undefined;

/** By file, the sources that manifests say it starts from. */
function chunkSourcesOf(facts: readonly BuildFacts[], index: PathIndex): Map<string | undefined, { path: string }[]> {
  const resolved = facts.flatMap(({ chunkSources = [], from }) =>
    chunkSources.map(({ file, path }) => ({ file: index.resolve(file, from), path })),
  );
  return groupBy(resolved, ({ file }) => file);
}

function nameByManifest(file: MeasuredFile, sources: readonly { path: string }[]): void {
  const stray = soleDataOf(file);
  const data = sources.filter(({ path }) => dataFormsOf(path).length).map(({ path }) => sourceInProject(path));
  if (stray) name(stray, data, "stats");
}

function nameBySize(
  file: MeasuredFile,
  modules: DeclaredModule[],
  fits: (bytes: number, size: number) => boolean,
): void {
  const candidates = modules
    .map((module) => ({ ...module, forms: dataFormsOf(module.source) }))
    .filter(({ forms }) => forms.length);
  pairUp(file, candidates, (stray, module) => fits(stray.bytes, module.bytes), "stats");
}

/** Returns the file's uses of data, some of which may be of other files'. */
function nameByOwnCode(file: MeasuredFile, text: GeneratedText, map: SourceMap | null): DataUse[] {
  if (!map) return [];
  const code = byteStringOf(text);
  const uses = findDataUses(text, code, map);
  const strays = file.strays ?? [];
  const declaring = groupBy(
    strays.flatMap((stray) => stray.variables.map((variable) => ({ variable, stray }))),
    ({ variable }) => variable,
  );
  const byId = new Map(strays.map((stray) => [stray.label?.id, stray]));

  const votes = new Map<MeasuredStray, string[]>();
  for (const use of uses) {
    const byVariable = [...use.variables].map(([variable, offset]) => {
      // Several scopes may have a variable of one name, and a module comes before those that import it.
      const found = declaring.get(variable) ?? [];
      const before = search(0, found.length, (at) => found[at].stray.start <= offset);
      return found[Math.max(0, before - 1)]?.stray;
    });
    for (const stray of [...byVariable, ...[...use.ids].map((id) => byId.get(id))])
      if (stray) getOrCreate(votes, stray, (): string[] => []).push(use.source);
  }
  for (const stray of unnamedIn(file)) name(stray, votes.get(stray) ?? [], "import");

  // Data that was moved to its one use has no variable, and a plugin may map a `require` only by its line.
  const untraced = uses.filter(
    (use) => ["declaration", "require"].includes(use.kind) && !use.variables.size && !use.ids.size && !use.chunks.size,
  );
  const requirers = new Set(untraced.filter(({ kind }) => kind === "require").map(({ importer }) => importer));
  let names: Map<number, Set<string>> | undefined;
  const mentions = ({ within, variables, label }: MeasuredStray, { importer, kind }: DataUse): boolean => {
    if (within === importer || kind !== "require") return within === importer;
    const mentioned = (names ??= namesInCodeOf(requirers, text, code, map)).get(importer);
    return [...variables, label?.id ?? ""].some((each) => mentioned?.has(each));
  };
  pairUp(file, untraced, mentions, "import");

  const listed = unmappedDataSources(map).map((source) => map.sources[source]);
  const candidates = listed.flatMap(({ name: source, content }) =>
    source && !content ? { source, forms: dataFormsOf(source) } : [],
  );
  pairUp(file, candidates, () => true, "map");
  return uses;
}

/** For some sources, the names and numbers in the code that their mappings own, but for any data that they run on over. */
function namesInCodeOf(
  importers: ReadonlySet<number>,
  text: GeneratedText,
  code: string,
  { mappings }: SourceMap,
): Map<number, Set<string>> {
  const { count, line, column, source } = mappings;
  const names = new Map([...importers].map((importer) => [importer, new Set<string>()]));
  for (let index = 0; index < count; index++) {
    const own = names.get(source[index]);
    if (!own || line[index] < 0 || line[index] >= text.lineCount) continue;
    const start = text.offsetAt(line[index], column[index]);
    const isLast = index + 1 === count || line[index + 1] !== line[index];
    const end = isLast ? text.lineEnds[line[index]] : text.offsetAt(line[index], column[index + 1]);
    const [statement] = code.slice(start, Math.min(end, start + WRAPPER_BYTES * 2)).split(/[;}]/);
    for (const found of statement.match(NAMES) ?? []) own.add(found);
  }
  return names;
}

/** Data in a chunk of its own, or under an id, is named by the files that load it. */
async function nameByOtherFiles(
  files: MeasuredFile[],
  index: PathIndex,
  usesByFile: Map<MeasuredFile, DataUse[]>,
  reopen: Reopen,
): Promise<void> {
  const chunks = new Map(files.flatMap((file) => (soleDataOf(file) ? [[file.path, unnamedIn(file)[0]] as const] : [])));
  const withIds = files.flatMap((file) =>
    unnamedIn(file).filter(({ label, bytes }) => label?.id && bytes >= file.bytes * SMALLEST_SHARE),
  );
  const byId = groupBy(withIds, ({ label }) => label?.id ?? "");
  if (!chunks.size && !byId.size) return;
  const marks = new Set([...[...chunks.keys()].map(baseName), ...byId.keys()]);
  const isMentionedIn = (code: string): boolean => {
    for (const [, mark] of code.matchAll(LOADABLE_WORD)) if (marks.has(mark)) return true;
    return false;
  };

  const votes = new Map<MeasuredStray, string[]>();
  for (const file of files.filter(({ kind, sources, table }) => kind === "js" && sources.length && !table)) {
    let uses = usesByFile.get(file);
    if (!uses) {
      const { text, map: readMap } = await reopen(file);
      const code = byteStringOf(text);
      const map = isMentionedIn(code) ? await readMap() : null;
      uses = map ? findDataUses(text, code, map) : [];
    }
    for (const use of uses) {
      const loaded = [
        ...[...use.chunks].flatMap((url) => chunks.get(index.resolve(url, file.path) ?? "") ?? []),
        ...[...use.ids].flatMap((id) => byId.get(id) ?? []),
      ];
      for (const stray of loaded.filter((each) => suits(use, each)))
        getOrCreate(votes, stray, (): string[] => []).push(use.source);
    }
  }
  for (const [stray, sources] of votes) name(stray, sources, "import");
}
