// A composed map lists only sources that have mappings, and JSON has none. Its importer's text still names it.
import type { TableModule } from "../../formats/module-table";
import { packageAt } from "../../report/package-path";
import { unique } from "../../util/collections";
import { extensionOf, folderOf, joinPath } from "../../util/paths";

export interface Importer {
  /** As the map has it. */
  name: string;
  text: string;
  /** The names of the dependencies that have one. */
  named: string[];
  /** The dependencies that hold only data, in the order of the module's list. */
  data: TableModule[];
}

interface Import {
  specifier: string;
  /** Babel moves import statements above all other code. */
  isStatement: boolean;
  place: number;
  /** Where it lands if Metro's `inlineRequires` moves it to the first use of what it declares. */
  inlinedPlace: number;
}

const COMMENTS = /^[ \t]*\/\/.*$|^[ \t]*\/\*[^]{0,5000}?\*\//gm;
const STATEMENT = /\b(?:import|export)(?!\s+type\s)\s*(?:([\w$*{},\s]{1,500}?)\bfrom\s*)?["']([^"'\n]+)["']/g;
const CALL = /(?:([\w$]{1,100}|\{[\w$,:\s]{1,500}\})\s*=\s*)?\b(?:require|import)\(\s*["'`]([^"'`\n]+)["'`]\s*[,)]/g;
const IDENTIFIER = /[\w$]+/g;
// Beyond this, finding each first use would take long, and such lists are written as `de: require(…)` anyway.
const MOST_FOLLOWED_IMPORTS = 300;

/**
 * Names the data modules that an importer lists, by pairing them in order with the JSON that its text imports. Where
 * the order depends on a setting of Metro that the build does not show, a module gets no name.
 */
export function namesOfData({ name, text, named, data }: Importer): Map<TableModule, string> {
  const imports = importsIn(text.replace(COMMENTS, ""));
  const isJson = ({ specifier }: Import): boolean => specifier.endsWith(".json");
  const stems = new Set(named.flatMap(stemsOf));
  const mayBeJson = (each: Import): boolean =>
    isJson(each) || (isBareRelative(each.specifier) && !stems.has(resolve(each.specifier, name, [])));

  for (const candidates of [imports.filter(isJson), imports.filter(mayBeJson)]) {
    const inOrder = (compare: (a: Import, b: Import) => number): string[] =>
      unique(candidates.toSorted(compare).map(({ specifier }) => specifier));
    const plain = inOrder((a, b) => Number(b.isStatement) - Number(a.isStatement) || a.place - b.place);
    const inlined = inOrder((a, b) => a.inlinedPlace - b.inlinedPlace);
    if (plain.length !== data.length) continue;
    const aliases = aliasesAmong(imports, named);
    return new Map(
      data.flatMap((module, index) => {
        const path = resolve(plain[index], name, aliases);
        return plain[index] === inlined[index] ? [[module, path.endsWith(".json") ? path : `${path}.json`]] : [];
      }),
    );
  }
  return new Map();
}

function importsIn(code: string): Import[] {
  const imports: Import[] = [];
  const add = (match: RegExpExecArray, isStatement: boolean): void => {
    const [whole, declared = "", specifier] = match;
    // A default or namespace import is wrapped in a helper's call, which stays where it is.
    const isMovable = isStatement
      ? whole.startsWith("import") && declared.trimStart().startsWith("{")
      : declared !== "";
    const isFollowed = isMovable && imports.length < MOST_FOLLOWED_IMPORTS;
    const firstUse = isFollowed ? firstUseOf(declared, code, match.index + whole.length) : undefined;
    const ownPlace = isStatement ? match.index - code.length : match.index;
    imports.push({ specifier, isStatement, place: match.index, inlinedPlace: firstUse ?? ownPlace });
  };
  for (const match of code.matchAll(STATEMENT)) add(match, true);
  for (const match of code.matchAll(CALL)) add(match, false);
  return imports;
}

function firstUseOf(declared: string, code: string, from: number): number | undefined {
  const names = (declared.match(IDENTIFIER) ?? []).map((name) => name.replaceAll("$", "\\$"));
  const use = new RegExp(String.raw`(?<![\w$./"'])(?:${names.join("|")})(?![\w$])`, "g");
  use.lastIndex = from;
  return use.exec(code)?.index;
}

const isBareRelative = (specifier: string): boolean => specifier.startsWith(".") && !extensionOf(specifier);

/** What an import may call a file: `src/cart/index.ios.js` gives `src`, `src/cart`, `src/cart/index` and `src/cart/index.ios`. */
const stemsOf = (name: string): string[] => [...name.matchAll(/[./]/g)].map(({ index }) => name.slice(0, index));

const firstSegmentOf = (specifier: string): string => specifier.slice(0, specifier.indexOf("/") + 1);

/** That `@/src/cart` led to `/app/src/cart.ts` shows that `@/` stands for `/app/`. */
function aliasesAmong(imports: readonly Import[], named: readonly string[]): [alias: string, folder: string][] {
  return imports.slice(0, MOST_FOLLOWED_IMPORTS).flatMap(({ specifier }): [string, string][] => {
    const alias = firstSegmentOf(specifier);
    if (!alias || alias.startsWith(".")) return [];
    const rest = `/${specifier.slice(alias.length)}`;
    const target = named.find((name) => name.includes(`${rest}.`) || name.includes(`${rest}/index.`));
    return target ? [[alias, target.slice(0, target.lastIndexOf(rest) + 1)]] : [];
  });
}

const PACKAGE_SPECIFIER = /^(@[\w.-]+\/)?\w[\w.-]*\//;

function resolve(specifier: string, importer: string, aliases: readonly [string, string][]): string {
  const root = importer.startsWith("/") ? "/" : "";
  if (specifier.startsWith(".")) return root + joinPath(folderOf(importer), specifier);
  const [alias, folder] = aliases.find(([each]) => specifier.startsWith(each)) ?? [];
  if (alias) return folder + specifier.slice(alias.length);
  if (!PACKAGE_SPECIFIER.test(specifier)) return specifier;
  // Nothing tells how deep a package is installed. Its importer's own level is the likeliest.
  const beside = packageAt(importer)?.root.replace(/(?<=node_modules\/)(@[^/]+\/)?[^/]+$/, "");
  return (beside ?? "node_modules/") + specifier;
}
