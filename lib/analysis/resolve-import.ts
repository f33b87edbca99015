import { fileOf, specifiersOf } from "../formats/data-imports";
import { sourceText } from "../sourcemap/read";
import type { Source } from "../sourcemap/types";
import { getOrCreate, groupBy, unique } from "../util/collections";
import { folderOf } from "../util/paths";

const INSTALL_FOLDER = "node_modules/";
const RELATIVE = /^\.\.?\//;
const PACKAGE_PATH = /^((?:@[\w.-]+\/)?[a-z0-9][\w.-]*)\/./i;
const SCRIPT_ENDING = /(\/index)?(\.\w+)?(\?.*)?$/;

/** The name of a source whose path from the project's root is known. */
export const sourceInProject = (path: string): string => `project:///${path}`;

/** The sources outside `node_modules`. */
interface OwnCode {
  /** Their names as an import would spell them, without an extension or `/index`. */
  stems: string[];
  /** `../src/ui/card` has the folder `../src` under `/ui/card`, and `../src/ui` under `/card`. */
  foldersByEnding: Map<string, Set<string>>;
  /** What they import, by its first segment. */
  specifiers: Map<string, string[]>;
}

/** Turns what a source imports into the name that the same map would have given that file. */
export class ImportResolver {
  private readonly names: string[];
  private readonly aliases = new Map<string, string | null>();
  private readonly installFolders = new Map<string, string | undefined>();
  private own: OwnCode | undefined;

  constructor(private readonly sources: readonly Source[]) {
    this.names = sources.map(({ name }) => name?.replaceAll("\\", "/") ?? "");
  }

  /** An alias that nothing explains is left as it is written. */
  resolve(importer: number, specifier: string): string {
    const path = fileOf(specifier);
    if (RELATIVE.test(path)) return `${folderOf(fileOf(this.names[importer])) || "."}/${path}`;
    if (path.startsWith("/")) return sourceInProject(path);

    const packageName = PACKAGE_PATH.exec(path)?.[1];
    const installed = packageName && this.installFolderWith(`${packageName}/`, importer);
    if (installed) return installed + path;
    const [prefix] = path.split("/");
    const folder = getOrCreate(this.aliases, prefix, () => this.folderBehind(prefix));
    if (folder) return folder + path.slice(prefix.length);
    if (!packageName) return sourceInProject(path);
    return (this.installFolderWith("", importer) ?? sourceInProject(INSTALL_FOLDER)) + path;
  }

  /** Of the `node_modules` folders that hold something, the importer's own or else the outermost. */
  private installFolderWith(inner: string, importer: number): string | undefined {
    const folderIn = (name: string): string[] => {
      const at = name.indexOf(INSTALL_FOLDER + inner);
      return at < 0 ? [] : [name.slice(0, at + INSTALL_FOLDER.length)];
    };
    const outermost = (): string | undefined => this.names.flatMap(folderIn).sort((a, b) => a.length - b.length)[0];
    if (!this.installFolders.has(inner)) this.installFolders.set(inner, outermost());
    return folderIn(this.names[importer])[0] ?? this.installFolders.get(inner);
  }

  /** What a first segment such as `@` stands for, as the project's imports of code through it show. */
  private folderBehind(prefix: string): string | null {
    const { stems, specifiers, foldersByEnding } = (this.own ??= this.readOwnCode());
    for (const specifier of specifiers.get(prefix) ?? []) {
      const folders = foldersByEnding.get(specifier.slice(prefix.length).replace(SCRIPT_ENDING, ""));
      if (folders?.size === 1) return [...folders][0];
    }
    // With a base URL, the first segment is one of the project's own folders.
    const folders = unique(
      stems.filter((stem) => stem.includes(`/${prefix}/`)).map((stem) => stem.slice(0, stem.indexOf(`/${prefix}/`))),
    );
    return folders.length === 1 ? `${folders[0]}/${prefix}` : null;
  }

  private readOwnCode(): OwnCode {
    const isOwn = (name: string | null): boolean => Boolean(name && !name.includes(INSTALL_FOLDER));
    const stems = this.names.filter(isOwn).map((name) => name.replace(SCRIPT_ENDING, ""));
    const foldersByEnding = new Map<string, Set<string>>();
    for (const stem of stems) {
      for (let slash = stem.indexOf("/"); slash >= 0; slash = stem.indexOf("/", slash + 1))
        getOrCreate(foldersByEnding, stem.slice(slash), () => new Set<string>()).add(stem.slice(0, slash));
    }
    const specifiers = this.sources
      .filter(({ name }) => isOwn(name))
      .flatMap((source) => specifiersOf(sourceText(source) ?? ""));
    return { stems, foldersByEnding, specifiers: groupBy(specifiers, (specifier) => specifier.split("/")[0]) };
  }
}
