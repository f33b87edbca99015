// A library's locales, languages or icons are sibling modules of which an app wants a few. They are known by that shape.
import type { ReportModule } from "../report/types";
import { getOrCreate, sumOf } from "../util/collections";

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
  if (modules.length < FEWEST_LOCALES) return [];
  const folders = new Map<string, VariantSet["members"]>();
  const memberAt = (path: string, slash: number): ReportModule[] | null => {
    const name = memberNameAt(path, slash + 1);
    const members = getOrCreate(folders, path.slice(0, slash), noMembers);
    return NO_MEMBER.test(name) ? null : getOrCreate(members, name, noModules);
  };
  // A member may be a folder, so a module counts at every level of its package. Siblings count in the same ones.
  const membersAbove = new Map<string, (ReportModule[] | null)[]>();
  for (const module of modules) {
    const { path, packageRoot = "" } = module;
    const last = path.lastIndexOf("/");
    if (last < Math.max(packageRoot.length, 1)) continue;
    const above = getOrCreate(membersAbove, path.slice(0, last), () => slashesIn(path, packageRoot.length, last).map((slash) => memberAt(path, slash)));
    for (const member of above) member?.push(module);
    memberAt(path, last)?.push(module);
  }
  return [...folders].flatMap(([folder, members]) => {
    const noun = members.size >= FEWEST_LOCALES ? nounOf(folder, [...members.keys()]) : undefined;
    return noun ? { noun, folder, members, package: [...members.values()][0][0].package } : [];
  });
}

function slashesIn(path: string, from: number, to: number): number[] {
  const slashes: number[] = [];
  for (let slash = path.indexOf("/", from); slash > 0 && slash < to; slash = path.indexOf("/", slash + 1)) slashes.push(slash);
  return slashes;
}

const noMembers = (): VariantSet["members"] => new Map();
const noModules = (): ReportModule[] => [];

/** A folder's name, or a file's up to its first dot. */
function memberNameAt(path: string, start: number): string {
  const slash = path.indexOf("/", start);
  const name = slash < 0 ? path.slice(start) : path.slice(start, slash);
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
  const sizeOf = (name: string): number => sumOf(members.get(name) ?? [], ({ bytes }) => bytes);
  return [...members.keys()].sort((a, b) => sizeOf(a) - sizeOf(b))[members.size >> 1];
}
