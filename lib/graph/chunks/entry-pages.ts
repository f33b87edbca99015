import type { Entry, ReportFile } from "../../report/types";
import { groupBy, maxBy } from "../../util/collections";
import { foldersOf } from "../../util/paths";

const PAGE = /\.html?$/i;

/** A page as it would be if its route were rendered ahead of time into some folder. */
interface Rendering {
  page: ReportFile;
  /** The site's root folder, or nothing. */
  root: string;
  /** The rest of its path, from a slash on: `/about.html` or `/about/index.html`. */
  ending: string;
}

/** Finds the page whose preloads are known: an entry's own, its route rendered ahead of time, or the build's only one. */
export class EntryPages {
  private readonly byPath: Map<string, ReportFile>;
  private readonly byEnding: Map<string, Rendering[]>;

  constructor(
    files: readonly ReportFile[],
    private readonly names: (page: ReportFile, chunk: ReportFile) => boolean,
  ) {
    const pages = files.filter(({ path, refersTo }) => refersTo && PAGE.test(path));
    this.byPath = new Map(pages.map((page) => [page.path, page]));
    this.byEnding = groupBy(pages.flatMap(renderingsOf), ({ ending }) => ending);
  }

  /** `roots` are the entry's chunks that no other imports. */
  pageOf({ name, declaredIn }: Entry, roots: readonly ReportFile[]): ReportFile | undefined {
    const own = this.byPath.get(name) ?? this.byPath.get(declaredIn ?? "");
    return own ?? this.renderedPageOf(name, roots) ?? this.onlyPageOf(roots);
  }

  private renderedPageOf(route: string, roots: readonly ReportFile[]): ReportFile | undefined {
    const endings = [`${route}.html`, `${route.replace(/\/$/, "")}/index.html`];
    const pages = endings
      .flatMap((ending) => this.byEnding.get(ending.startsWith("/") ? ending : `/${ending}`) ?? [])
      // The chunks are in the site's root folder too.
      .filter(({ root }) => roots[0]?.path.startsWith(root))
      .map(({ page }) => page)
      .filter((page) => roots.some((root) => this.names(page, root)));
    // The outermost, as "/" is not "about/index.html".
    return maxBy(pages, ({ path }) => -path.length);
  }

  private onlyPageOf(roots: readonly ReportFile[]): ReportFile | undefined {
    if (this.byPath.size !== 1) return undefined;
    const [page] = this.byPath.values();
    return roots.every((root) => this.names(page, root)) ? page : undefined;
  }
}

function renderingsOf(page: ReportFile): Rendering[] {
  const inFolders = foldersOf(page.path).map((root) => ({ page, root, ending: page.path.slice(root.length) }));
  return [{ page, root: "", ending: `/${page.path}` }, ...inFolders];
}
