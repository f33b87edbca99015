import type { BuildReader } from "../analysis/build-reader";
import { readPages } from "../analysis/loading/read-pages";
import { PathIndex } from "../util/path-index";
import { folderOf, joinPath } from "../util/paths";

/** Gives the file that a page's import map puts in the place of a specifier. */
export type MappedImports = (specifier: string, from: string) => string | undefined;

/** `/a.js`, `./a.js`, `../a.js` or a URL, as against a bare name such as `react`. */
const ADDRESS = /^(\.{0,2}\/|https?:)/;

/** A key is a bare name, or an address that stands in for a hashed one so that importers need not change with it. */
export async function readImportMaps(reader: BuildReader, files: PathIndex): Promise<MappedImports> {
  const pages = await readPages(reader.report.files.flatMap(({ path }) => reader.fileAt(path) ?? []));
  const byName = new Map<string, string | undefined>();
  const byAddress = new Map<string, string | undefined>();
  for (const { name, importMap } of pages) {
    for (const [key, url] of importMap) {
      if (ADDRESS.test(key)) byAddress.set(joinPath(folderOf(name), key), files.resolve(url, name));
      else byName.set(key, files.resolve(url, name));
    }
  }
  const addresses = new PathIndex(byAddress.keys());
  return (specifier, from) => byName.get(specifier) ?? byAddress.get(addresses.resolve(specifier, from) ?? "");
}
