import type { BuildFile } from "../formats/build-file";
import { totalOf } from "../report/sizes";
import type { Entry, Load } from "../report/types";
import { decodeText } from "../sourcemap/encoding";
import type { BuildFacts, DeclaredEntry } from "../toolchains/build-facts";
import { unique } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { compareText } from "../util/paths";
import { type Draft, followImports, type Script } from "./follow-imports";
import type { MeasuredFile } from "./measure";

type Code = Pick<MeasuredFile, "path" | "kind" | "bytes" | "gzip" | "imports">;
type Page = DeclaredEntry & { importMap: Map<string, string> };
export interface Loading {
  entries: Entry[];
  loadOf(file: Code): Load;
}

/** Works out what loads at start: from the bundler's manifests, from pages, or else from the scripts' own imports. */
export async function findLoading(
  measured: readonly Code[],
  shipped: readonly BuildFile[],
  facts: readonly BuildFacts[],
): Promise<Loading> {
  const code = new Map(measured.filter((file) => file.kind !== "asset").map((file) => [file.path, file]));
  const index = new PathIndex(code.keys());
  const resolveAll = (names: string[], from: string): string[] =>
    unique(names.flatMap((name) => index.resolve(name, from) ?? []));
  const draftOf = ({ name, kind, initial, lazy }: DeclaredEntry, from: string): Draft => ({
    name,
    kind,
    declaredIn: from || null,
    initialFiles: resolveAll(initial, from),
    asyncFiles: resolveAll(lazy, from),
  });

  const declared = facts
    .flatMap(({ entries, from }) => entries.map((entry) => draftOf(entry, from)))
    .filter(loadsSomething);
  const read = await readPages(shipped);
  const pages = read.map((page) => draftOf(page, page.name)).filter(loadsSomething);
  const mapped = new Map(
    read.flatMap(({ name, importMap }) =>
      [...importMap].map(([specifier, url]) => [specifier, index.resolve(url, name)] as const),
    ),
  );
  const scripts = shipped
    .filter((file) => code.get(file.path)?.kind === "js")
    .map((file): Script => ({ ...file, imports: code.get(file.path)?.imports }));
  const drafts = declared.length ? withPages(declared, pages) : await followImports(pages, scripts, index, mapped);
  if (!drafts.length && shipped.length && [...code.values()].filter((file) => file.kind !== "css").length === 1) {
    // A build of one script has nothing to load later.
    const name = [...code.values()].find((file) => file.kind !== "css")?.path ?? "";
    drafts.push({ name, kind: "entry", declaredIn: null, initialFiles: [...code.keys()], asyncFiles: [] });
  }

  const entries = drafts.map((draft): Entry => {
    const initial = new Set(draft.initialFiles);
    const sizes = totalOf(draft.initialFiles.flatMap((path) => code.get(path) ?? []));
    return { ...draft, ...sizes, asyncFiles: draft.asyncFiles.filter((path) => !initial.has(path)) };
  });
  const initial = new Set(entries.flatMap((entry) => entry.initialFiles));
  const lazy = new Set([
    ...entries.flatMap((entry) => entry.asyncFiles),
    ...facts.flatMap((each) => resolveAll(each.lazy ?? [], each.from)),
  ]);
  // Pages and routes list all that they load at start, though Next's may leave style sheets out.
  const listsAll = (kind: Code["kind"]): boolean =>
    pages.length > 0 ||
    entries.some((entry) => entry.kind === "route" && entry.initialFiles.some((path) => code.get(path)?.kind === kind));
  const completeKinds = new Set((["js", "css"] as const).filter(listsAll) as Code["kind"][]);
  return {
    entries: entries.sort((a, b) => b.bytes - a.bytes || compareText(a.name, b.name)),
    loadOf: ({ path, kind }) =>
      initial.has(path) ? "initial" : lazy.has(path) || completeKinds.has(kind) ? "async" : "unknown",
  };
}

const loadsSomething = (draft: Draft): boolean => draft.initialFiles.length > 0;

async function readPages(shipped: readonly BuildFile[]): Promise<Page[]> {
  const pages: Page[] = [];
  for (const file of shipped.filter(({ path }) => /\.html?$/i.test(path))) {
    const { linksOfPage } = await import("../formats/html");
    const { startup, importMap } = linksOfPage(decodeText(await file.read()));
    // Parcel names its lazy files nowhere else.
    pages.push({ name: file.path, kind: "page", initial: startup, lazy: [...importMap.values()], importMap });
  }
  return pages;
}

const isOn = (page: Draft, entry: Draft): boolean =>
  entry.initialFiles.every((path) => page.initialFiles.includes(path));

/** Adds the pages that say something new, each with all that the entries on it load. */
function withPages(declared: Draft[], pages: Draft[]): Draft[] {
  const keyOf = (draft: Draft): string => draft.initialFiles.toSorted().join("\n");
  const known = new Set(declared.map(keyOf));
  const added = pages
    .filter((page) => !known.has(keyOf(page)))
    .map((page): Draft => {
      const onPage = declared.filter((entry) => entry.name === page.name || isOn(page, entry));
      return {
        ...page,
        initialFiles: unique([page, ...onPage].flatMap((each) => each.initialFiles)),
        asyncFiles: unique([page, ...onPage].flatMap((each) => each.asyncFiles)),
      };
    });
  // An entry that no manifest declares is only a guess from its script, and the page that loads it says more.
  const replaces = (page: Draft, entry: Draft): boolean =>
    page.name === entry.name || (entry.declaredIn === null && isOn(page, entry));
  return [...declared.filter((entry) => !added.some((page) => replaces(page, entry))), ...added];
}
