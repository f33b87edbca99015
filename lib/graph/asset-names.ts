import type { BuildReader } from "../analysis/build-reader";
import { decodeText } from "../sourcemap/encoding";
import { groupBy } from "../util/collections";
import { baseName, withoutQuery } from "../util/paths";

const SCRIPT = /\.[cm]?js$/;
const PAGE_OR_STYLE = /\.(html?|css|webmanifest)$/;
/** What stands around a file's name in `src="/a/logo.png?v=1"`, `url(logo.png)` or a `srcset`. */
const AROUND_NAMES = /[\s"'()/?#,=<>]+/;
/** A longer string is text or data, and no address. */
const LONGEST_ADDRESS = 500;

/** Finds the images, fonts and other assets that code names. Only a name that one asset alone has counts. */
export class AssetNames {
  private readonly byName = new Map<string, number>();

  constructor(private readonly reader: BuildReader) {
    const { files } = reader.report;
    const isAsset = (file: number): boolean => {
      const { path, kind } = files[file];
      return kind !== "js" && !SCRIPT.test(path) && !PAGE_OR_STYLE.test(path);
    };
    for (const [name, alike] of groupBy([...files.keys()].filter(isAsset), (file) => baseName(files[file].path)))
      if (alike.length === 1) this.byName.set(name, alike[0]);
  }

  /** Indexes into the report's files. */
  get files(): Iterable<number> {
    return this.byName.values();
  }

  namedBy(string: string): number | undefined {
    if (!this.byName.size || string.length >= LONGEST_ADDRESS) return undefined;
    return this.byName.get(baseName(withoutQuery(string)));
  }

  /** The assets that a file names, if it is a page or a style sheet. */
  async namedIn(path: string): Promise<number[]> {
    if (!this.byName.size || !PAGE_OR_STYLE.test(path)) return [];
    const text = decodeText((await this.reader.fileAt(path)?.read()) ?? new Uint8Array());
    return [...new Set(text.split(AROUND_NAMES))].flatMap((word) => this.byName.get(word) ?? []);
  }
}
