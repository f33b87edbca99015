// How a build's HTML pages and the entries that its manifests declare add to each other.
import { filesFrom } from "../../toolchains/chunk-nodes";
import { groupBy, maxBy, unique } from "../../util/collections";
import type { Draft } from "./draft";

/** Adds to a bundler's entries the pages that say something new, each with all that the entries on it load. */
export function withPages(declared: Draft[], pages: Draft[]): Draft[] {
  const keyOf = (draft: Draft): string => draft.initialFiles.toSorted().join("\n");
  const known = new Set(declared.map(keyOf));
  const entriesOn = entryFinder(declared);
  const added = pages
    .filter((page) => !known.has(keyOf(page)))
    .map((page): Draft => {
      const parts = [page, ...entriesOn(page)];
      return {
        ...page,
        initialFiles: unique(parts.flatMap((each) => each.initialFiles)),
        lazyFrom: parts.flatMap((each) => each.lazyFrom),
      };
    });
  // An entry that no manifest declares is only a guess from its script, and the page that loads it says more.
  const replaced = new Set(
    added.flatMap((page) => entriesOn(page).filter((entry) => entry.name === page.name || entry.declaredIn === null)),
  );
  return [...declared.filter((entry) => !replaced.has(entry)), ...added];
}

/** Finds the entries that have a page's name, or all of whose files it loads at start. They keep their order. */
function entryFinder(entries: Draft[]): (page: Draft) => Draft[] {
  const counts = countLoaders(entries);
  // Most entries share a runtime, so each is looked up by the file that the fewest others have.
  const byRarestFile = groupBy(entries, ({ initialFiles }) => maxBy(initialFiles, (path) => -(counts.get(path) ?? 0)));
  const byName = groupBy(entries, ({ name }) => name);
  const positions = new Map(entries.map((entry, position) => [entry, position]));
  return (page) => {
    const loaded = new Set(page.initialFiles);
    const candidates = [undefined, ...loaded].flatMap((path) => byRarestFile.get(path) ?? []);
    const onPage = candidates.filter(({ initialFiles }) => initialFiles.every((path) => loaded.has(path)));
    return unique([...(byName.get(page.name) ?? []), ...onPage]).sort(
      (a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0),
    );
  };
}

/**
 * A page that starts the routes' app is one of them, rendered ahead of time, and needs no entry of its own. What all
 * such pages load and no route names, such as a script in the app's template, every route loads too.
 */
export function withPrerenderedPages(routes: Draft[], pages: Draft[]): Draft[] {
  const shell = new Set(commonTo(routes).filter((path) => !path.endsWith(".css")));
  const isPrerendered = (page: Draft): boolean => page.initialFiles.some((path) => shell.has(path));
  const named = new Set([
    ...routes.flatMap((each) => each.initialFiles),
    ...filesFrom(routes.flatMap((each) => each.lazyFrom.flat())),
  ]);
  const inTemplate = commonTo(pages.filter(isPrerendered)).filter((path) => !named.has(path));
  return [
    ...routes.map((each) => ({ ...each, initialFiles: [...each.initialFiles, ...inTemplate] })),
    ...pages.filter((page) => !isPrerendered(page)),
  ];
}

/** The files that all of them load at start. */
function commonTo(drafts: Draft[]): string[] {
  return [...countLoaders(drafts)].filter(([, count]) => count === drafts.length).map(([path]) => path);
}

/** For each file, how many of them load it at start. */
function countLoaders(drafts: Draft[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { initialFiles } of drafts) for (const path of initialFiles) counts.set(path, (counts.get(path) ?? 0) + 1);
  return counts;
}
