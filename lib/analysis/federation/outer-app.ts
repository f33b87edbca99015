import { groupBy, unique } from "../../util/collections";
import { outermostAmong } from "../../util/folders";
import { commonPrefixLength, folderOf } from "../../util/paths";

/** A file that belongs to an app for certain, such as its runtime or its manifest. */
interface Anchor {
  path: string;
  app: string;
}

interface Ownership {
  owns(path: string): boolean;
  /** The folders of the other apps. */
  others: string[];
}

/** Folders that bundlers make inside an app's, and that therefore are no app's own. */
const ASSET_FOLDERS = new Set(["assets", "static", "js", "scripts", "chunks", "_next"]);

/** A deployed host often has its remotes in folders of its own. The build is then the app that lies furthest out. */
export function outerApp(anchors: readonly Anchor[]): Ownership {
  // A bundler turns a name into an identifier in some places and not in others.
  const byApp = groupBy(
    anchors.filter(({ app }) => app),
    ({ app }) => app.replace(/\W+/g, "_").replace(/^_/, ""),
  );
  const homes = [...byApp.values()].map(homeOf).sort((a, b) => a.length - b.length);
  const others = unique(homes.map((home) => home.join("/"))).slice(1);
  const otherAt = outermostAmong(others);
  return { owns: (path) => otherAt(path) === undefined, others: others.map((folder) => `${folder}/`) };
}

function homeOf(anchors: Anchor[]): string[] {
  const folders = anchors.map(({ path }) => folderOf(path).split("/").filter(Boolean));
  const home = folders.reduce((common, next) => common.slice(0, commonPrefixLength(common, next)));
  while (ASSET_FOLDERS.has(home.at(-1) ?? "")) home.pop();
  return home;
}
