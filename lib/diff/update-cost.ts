// What a returning user downloads again, and why.
import { largestFirst, totalOf } from "../report/sizes";
import type { Report, ReportFile } from "../report/types";
import { CACHING_HABITS } from "../toolchains/bundler-habits";
import { SERVER } from "../toolchains/toolchain";
import { getOrCreate, groupBy, reachable, sumOf, unique } from "../util/collections";
import type { Pair } from "./changes";
import { isSameContent } from "./match-files";
import { moduleOf, type WholeModule } from "./match-modules";
import type { FileDiff, UpdateCause, UpdateCost } from "./types";

type Edit = Pick<UpdateCause, "name" | "kind" | "change">;

/** Following a cascade takes a search of its own, so only the dearest causes have theirs followed. */
const FOLLOWED_CAUSES = 50;
/** A cascade that costs less than this, or less than this much of the update, needs no cure. */
const WORTH_CURING = { bytes: 5000, share: 0.1 };
const PACKAGES_WORTH_A_CHUNK = 0.3;
const VENDOR_CHUNK = "Give packages a chunk of their own that imports no other chunk. Then it keeps its name.";

export function updateCostOf(
  base: Report,
  head: Report,
  rows: readonly FileDiff[],
  modules: readonly Pair<WholeModule>[],
): UpdateCost {
  // A cache knows a file by its address, so a renamed file is downloaded again even if its content is the same.
  const cached = new Map(base.files.map((file) => [file.path, file]));
  const fresh = head.files.filter((file) => {
    const before = cached.get(file.path);
    return !before || !isSameContent(before, file);
  });
  const isDownloaded = head.target !== SERVER.target;
  const earlierPaths = new Map(rows.map((row) => [row.head, row.base]));
  const earlierOf = (file: ReportFile): ReportFile | undefined => cached.get(earlierPaths.get(file.path) ?? "");
  const isCascade = cascadeTest(base);
  const explained = isDownloaded ? fresh : [];
  const renamed = new Set(explained.filter(isCascade));

  const edits = editsByFile(modules, earlierOf, packageChanges(base, head));
  const sameSources: string[] = [];
  const blamed = explained.flatMap((file) => {
    if (renamed.has(file)) return [];
    const found = edits.get(file) ?? editOfWhole(file, earlierOf(file));
    if (!found.length) sameSources.push(file.path);
    return found.map((edit) => ({ edit, file }));
  });
  const total = totalOf(fresh);
  return {
    ...total,
    files: fresh.length,
    initial: totalOf(fresh.filter((file) => file.load === "initial")),
    isDownloaded,
    causes: causesOf(blamed, [...renamed]),
    renamedOnly: [...renamed].map(({ path }) => path),
    cascade: totalOf(renamed),
    sameSources,
    cure: cureOf(head, [...renamed], total.bytes),
  };
}

/** Whether a file is one of the base's but for hashes, of which at least one is another file's new one. */
function cascadeTest(base: Report): (file: ReportFile) => boolean {
  const paths = new Set(base.files.map(({ path }) => path));
  const bare = new Set(base.files.map(({ bareChecksum }) => bareChecksum));
  return ({ bareChecksum, refersTo = [] }) =>
    bareChecksum !== undefined && bare.has(bareChecksum) && refersTo.some((path) => !paths.has(path));
}

/** A package is many modules. That one of them came or went is a change to it, and no more. */
function packageChanges(base: Report, head: Report): (name: string) => Edit["change"] {
  const [before, after] = [base, head].map(({ packages }) => new Set(packages.map(({ name }) => name)));
  return (name) => {
    if (!before.has(name)) return "added";
    return after.has(name) ? "changed" : "removed";
  };
}

function editsByFile(
  modules: readonly Pair<WholeModule>[],
  earlierOf: (file: ReportFile) => ReportFile | undefined,
  ofPackage: (name: string) => Edit["change"],
): Map<ReportFile, Edit[]> {
  const successors = new Map<ReportFile | undefined, ReportFile>();
  for (const { head } of modules) for (const { file } of head?.places ?? []) successors.set(earlierOf(file), file);

  const edits = new Map<ReportFile, Edit[]>();
  const moves = new Map<ReportFile, Edit[]>();
  for (const pair of modules) {
    const module = moduleOf(pair);
    // A runtime is generated from the rest, so it never changes of its own accord.
    if (module.isRuntime) continue;
    const note = (into: typeof edits, file: ReportFile, change: Edit["change"]): void => {
      const { package: name, path } = module;
      const edit: Edit =
        name === null
          ? { name: path, kind: "module", change }
          : { name, kind: "package", change: change === "moved" ? change : ofPackage(name) };
      getOrCreate(into, file, (): Edit[] => []).push(edit);
    };
    const [before, after] = [pair.base, pair.head].map((side) => new Set(side?.places.map(({ file }) => file)));
    const change = changeOf(pair);
    for (const file of after) {
      const earlier = earlierOf(file);
      if (change) note(edits, file, change);
      else if (!earlier || !before.has(earlier)) note(moves, file, "moved");
    }
    for (const file of [...before].flatMap((each) => successors.get(each) ?? []))
      if (!after.has(file)) note(pair.head ? moves : edits, file, pair.head ? "moved" : "removed");
  }
  // Code moves between chunks because of edits, so it is a cause only of a file that has none.
  return new Map([...moves, ...edits]);
}

function changeOf({ base, head }: Pair<WholeModule>): Edit["change"] | null {
  if (!base) return "added";
  if (!head) return "removed";
  if (base.module.hash && head.module.hash) return base.module.hash === head.module.hash ? null : "edited";
  return base.bytes - base.idBytes === head.bytes - head.idBytes ? null : "changed";
}

/** For a file in which no module is known to have changed. None if all of its sources are known to be the same. */
function editOfWhole(file: ReportFile, earlier: ReportFile | undefined): Edit[] {
  const asEdit = (change: Edit["change"]): Edit[] => [{ name: file.path, kind: "file", change }];
  if (!earlier) return asEdit("added");
  const isSame = isSameContent(earlier, file) || (file.bareChecksum && file.bareChecksum === earlier.bareChecksum);
  if (isSame && earlier.path !== file.path) return asEdit("renamed");
  const areSourcesKnown = file.modules.length > 0 && file.modules.every(({ hash, isRuntime }) => hash ?? isRuntime);
  return areSourcesKnown ? [] : asEdit("changed");
}

function causesOf(blamed: readonly { edit: Edit; file: ReportFile }[], renamed: readonly ReportFile[]): UpdateCause[] {
  const referrers = groupBy(
    renamed.flatMap((file) => (file.refersTo ?? []).map((path) => ({ path, file }))),
    ({ path }) => path,
  );
  const withCascade = (files: ReportFile[]): Set<ReportFile> =>
    reachable(files, ({ path }) => referrers.get(path)?.map(({ file }) => file) ?? []);

  return [...groupBy(blamed, ({ edit }) => `${edit.kind} ${edit.name}`).values()]
    .map((group) => {
      const files = unique(group.map(({ file }) => file));
      return { ...totalOf(files), files, edit: commonEdit(group.map(({ edit }) => edit)) };
    })
    .sort(largestFirst)
    .map(({ files, edit }, rank): UpdateCause => ({
      ...edit,
      ...(edit.kind === "file" && files[0].label && { label: files[0].label }),
      files: files.map(({ path }) => path),
      ...totalOf(rank < FOLLOWED_CAUSES ? withCascade(files) : files),
    }))
    .sort((a, b) => largestFirst(a, b) || rankOf(a) - rankOf(b));
}

/** Of the causes in one file, the project's own edits come first, as the others mostly follow from them. */
const rankOf = ({ kind, change }: Edit): number => Number(kind !== "module") + Number(change !== "edited");

const commonEdit = (edits: Edit[]): Edit => edits.find(({ change }) => change !== "moved") ?? edits[0];

function cureOf(head: Report, renamed: readonly ReportFile[], updateBytes: number): string | null {
  const scripts = renamed.filter(({ kind }) => kind === "js");
  const { bytes } = totalOf(scripts);
  if (bytes < Math.max(WORTH_CURING.bytes, updateBytes * WORTH_CURING.share)) return null;

  const inPackages = sumOf(scripts, ({ modules }) => sumOf(modules, (module) => (module.package ? module.bytes : 0)));
  const holdsPackages = inPackages >= bytes * PACKAGES_WORTH_A_CHUNK;
  const loaders = new Set(head.files.map(({ loader }) => loader));
  const habits = CACHING_HABITS.find(({ name, wrote }) => loaders.has(name) || wrote?.(head));
  if (habits) return habits.cure({ scripts, holdsPackages });
  return holdsPackages ? VENDOR_CHUNK : null;
}
