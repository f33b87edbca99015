import type { BuildFile } from "../../formats/build-file";
import { decodeText } from "../../sourcemap/encoding";
import type { Page } from "../../toolchains/build-facts";

const PAGE_NAME = /\.html?$/i;

export interface ReadPage extends Page {
  legacy: string[];
  importMap: Map<string, string>;
}

export async function readPages(shipped: readonly BuildFile[]): Promise<ReadPage[]> {
  const files = shipped.filter(({ path }) => PAGE_NAME.test(path));
  if (!files.length) return [];
  const { linksOfPage } = await import("../../formats/html");
  const pages: ReadPage[] = [];
  for (const file of files) {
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
