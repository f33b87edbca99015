import type { BuildFile } from "../../formats/build-file";
import { decodeText } from "../../sourcemap/encoding";
import type { Page } from "../../toolchains/build-facts";
import { unique } from "../../util/collections";
import type { Draft } from "./draft";

export interface ReadPage extends Page {
  legacy: string[];
  importMap: Map<string, string>;
}

export async function readPages(shipped: readonly BuildFile[]): Promise<ReadPage[]> {
  const pages: ReadPage[] = [];
  for (const file of shipped.filter(({ path }) => /\.html?$/i.test(path))) {
    const { linksOfPage } = await import("../../formats/html");
    const { startup, modules, ...links } = linksOfPage(decodeText(await file.read()));
    // An import map may be the only place that names the lazy files.
    const page: ReadPage = {
      name: file.path,
      kind: "page",
      initial: startup,
      lazy: [...links.importMap.values()],
      ...links,
    };
    for (const module of modules) {
      const { esImportsOf } = await import("../../formats/es-imports");
      for (const { specifier, isDynamic } of (await esImportsOf(module)) ?? [])
        (isDynamic ? page.lazy : page.initial).push(links.importMap.get(specifier) ?? specifier);
    }
    pages.push(page);
  }
  return pages;
}

const isOn = (page: Draft, entry: Draft): boolean =>
  entry.initialFiles.every((path) => page.initialFiles.includes(path));

/** Adds to a bundler's entries the pages that say something new, each with all that the entries on it load. */
export function withPages(declared: Draft[], pages: Draft[]): Draft[] {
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

/**
 * A page that starts the routes' app is one of them, rendered ahead of time, and needs no entry of its own. What all
 * such pages load and no route names, such as a script in the app's template, every route loads too.
 */
export function withPrerenderedPages(routes: Draft[], pages: Draft[]): Draft[] {
  const shell = commonTo(routes).filter((path) => !path.endsWith(".css"));
  const isPrerendered = (page: Draft): boolean => shell.some((path) => page.initialFiles.includes(path));
  const named = new Set(routes.flatMap((each) => [...each.initialFiles, ...each.asyncFiles]));
  const inTemplate = commonTo(pages.filter(isPrerendered)).filter((path) => !named.has(path));
  return [
    ...routes.map((each) => ({ ...each, initialFiles: [...each.initialFiles, ...inTemplate] })),
    ...pages.filter((page) => !isPrerendered(page)),
  ];
}

/** The files that all of them load at start. */
function commonTo([first, ...others]: Draft[]): string[] {
  return first?.initialFiles.filter((path) => others.every((other) => other.initialFiles.includes(path))) ?? [];
}
