// A library's locales, languages or icons are sibling modules of which an app wants a few. They are known by that shape.
import type { ReportModule } from "../report/types";
import { getOrCreate, groupBy, sumOf } from "../util/collections";

export interface VariantSet {
  /** What its members are, in the plural. */
  noun: "locales" | "languages" | "icons" | "themes";
  folder: string;
  package: string | null;
  /** By name, such as `de-AT`, the modules of each member. */
  members: Map<string, ReportModule[]>;
}

/** `de`, `pt_BR`, `zh-Hans-CN` or `es-419`. Three-letter codes look like any short word, so they are no evidence. */
const LOCALE = /^[a-z]{2}([-_]([a-z]{2}|[a-z]{4}|\d{3}))*$/i;
const FEWEST_LOCALES = 8;
const LOCALE_SHARE = 0.6;
/** Other members have names of no pattern, so the folder says what they are, and they must be more than an app picks. */
const NAMED_FOLDERS: { folder: RegExp; noun: VariantSet["noun"]; fewest: number }[] = [
  { folder: /(^|[/-])(languages?|langs?|grammars?|modes?|syntaxes)$/i, noun: "languages", fewest: 25 },
  { folder: /(^|\/)themes$/i, noun: "themes", fewest: 15 },
  { folder: /icons?([/-](esm?|cjs|dist|lib|svg|material))*$/i, noun: "icons", fewest: 300 },
];
const NO_MEMBER = /^(_|index$|types$|cdn$)/;

/** The sets among the modules of one file. Members that have a chunk each are loaded one by one already. */
export function findVariantSets(modules: readonly ReportModule[]): VariantSet[] {
  const sets: VariantSet[] = [];
  // A member may be a folder, so the search goes down from each package, into the folders that have enough modules.
  const folders = [...groupBy(modules, topFolderOf)].filter(([folder]) => folder);
  for (const [folder, inside] of folders) {
    if (inside.length < FEWEST_LOCALES) continue;
    const members: VariantSet["members"] = new Map();
    const subfolders: VariantSet["members"] = new Map();
    for (const module of inside) {
      const slash = module.path.indexOf("/", folder.length + 1);
      const entry = module.path.slice(folder.length + 1, slash < 0 ? undefined : slash);
      if (slash >= 0) getOrCreate(subfolders, entry, noModules).push(module);
      const name = upToFirstDot(entry);
      if (!NO_MEMBER.test(name)) getOrCreate(members, name, noModules).push(module);
    }
    for (const [name, below] of subfolders) folders.push([`${folder}/${name}`, below]);
    const noun = members.size >= FEWEST_LOCALES ? nounOf(folder, [...members.keys()]) : undefined;
    if (noun) sets.push({ noun, folder, members, package: [...members.values()][0][0].package });
  }
  return sets;
}

/** Its package's folder, or the first of the project's. Empty for a module in no folder. */
const topFolderOf = ({ path, packageRoot = "" }: ReportModule): string =>
  path.slice(0, Math.max(0, path.indexOf("/", packageRoot.length)));

const noModules = (): ReportModule[] => [];

function upToFirstDot(name: string): string {
  const dot = name.indexOf(".");
  return dot < 0 ? name : name.slice(0, dot);
}

function nounOf(folder: string, names: readonly string[]): VariantSet["noun"] | undefined {
  const locales = names.filter((name) => LOCALE.test(name)).length;
  if (locales >= Math.max(FEWEST_LOCALES, names.length * LOCALE_SHARE)) return "locales";
  return NAMED_FOLDERS.find((each) => names.length >= each.fewest && each.folder.test(folder))?.noun;
}

/** The member that stands for the one an app would keep: the one of middle size. */
export function typicalMember({ members }: VariantSet): string {
  const sized = [...members].map(([name, modules]) => ({ name, size: sumOf(modules, ({ bytes }) => bytes) }));
  return sized.sort((a, b) => a.size - b.size)[members.size >> 1].name;
}
