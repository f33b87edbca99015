import type { ModuleTable } from "../../formats/module-table";
import { hasTextAt } from "../../sourcemap/encoding";
import type { GeneratedText } from "../../sourcemap/generated-text";
import { assetInText } from "./asset";
import type { DefinedModule } from "./module-sources";

/** One `__d(factory, id, dependencies)` statement. */
export interface MetroModule extends DefinedModule {
  start: number;
  end: number;
}

/** Its prefix is what stands before `__d`. */
export type MetroBundle = ModuleTable<MetroModule>;

const ID = String.raw`-?\d+|"(?:[^"\\]|\\.)*"`;
const OPENING = /^([\w$]*)__d\(/;
const CLOSING = new RegExp(
  String.raw`\}\)?,\s*(${ID})(?:,\s*(\[(?:\s*(?:${ID}|null)\s*,?)*\]|\{"(?:\d+|paths)":[^;]*\}))?(?:,\s*("(?:[^"\\]|\\.)*"))?\);?\s*$`,
);
/** A quick test before `CLOSING`, which is slow on a long line. */
const ENDS_A_CALL = /\);?\s*$/;
const RUN = new RegExp(String.raw`^;?[\w$]*__r\((${ID})\);?$`);
const RUNTIME = /__METRO_GLOBAL_PREFIX__[^;]{0,20}__d|\.__r\s*=[^=]/;
const LONGEST_PREFIX = 80;
const LONGEST_ASSET_MODULE = 2000;
const LONGEST_CLOSING = 100_000;

function jsonOf(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

const idOf = (text: string): string => (text.startsWith('"') ? String(jsonOf(text)) : text);

/** Metro starts each module on a line of its own, so they can be found without parsing them. Null for other scripts. */
export function readMetroBundle(text: GeneratedText): MetroBundle | null {
  const { bytes, lineStarts, lineEnds, lineCount } = text;
  const lineText = (line: number, most: number): string =>
    text.slice(lineStarts[line], Math.min(lineEnds[line], lineStarts[line] + most));
  const hasAtStart = (line: number, call: string): boolean => {
    for (let at = lineStarts[line], last = Math.min(at + LONGEST_PREFIX, lineEnds[line]); at < last; at++) {
      if (bytes[at] === 0x28) return hasTextAt(bytes, at - 3, call);
    }
    return false;
  };
  const lines = [...lineStarts.keys()];
  const openings = lines.filter((line) => hasAtStart(line, "__d") && OPENING.test(lineText(line, LONGEST_PREFIX)));
  const hasPrelude = hasTextAt(bytes, lineStarts[0], "var __BUNDLE_START_TIME__");
  if (!openings.length && !hasPrelude) return null;

  const modules: MetroModule[] = [];
  let first: number | undefined;
  openings.forEach((opening, index) => {
    // An opening that follows no closing is text inside the module before it.
    first ??= opening;
    for (let line = (openings[index + 1] ?? lineCount) - 1; line >= opening; line--) {
      const module = moduleBetween(first, line, text);
      if (!module) continue;
      modules.push(module);
      first = undefined;
      break;
    }
  });
  if (!modules.length && !hasPrelude) return null;
  return {
    prefix: OPENING.exec(lineText(openings[0] ?? 0, LONGEST_PREFIX))?.[1] ?? "",
    modules,
    runs: lines
      .filter((line) => hasAtStart(line, "__r"))
      .flatMap((line) => RUN.exec(lineText(line, 1000))?.[1] ?? [])
      .map(idOf),
    hasRuntime: RUNTIME.test(text.slice(lineStarts[0], modules[0]?.start ?? bytes.length)),
  };
}

/** The module from one line to another, or null if the last of them closes none. */
function moduleBetween(firstLine: number, lastLine: number, text: GeneratedText): MetroModule | null {
  const [start, end] = [text.lineStarts[firstLine], text.lineEnds[lastLine]];
  const tail = text.slice(Math.max(text.lineStarts[lastLine], end - LONGEST_CLOSING), end);
  const closing = ENDS_A_CALL.test(tail.slice(-8)) && CLOSING.exec(tail);
  if (!closing) return null;
  const [, id, list = "", name] = closing;
  const verboseName = jsonOf(name);
  return {
    id: idOf(id),
    start,
    end,
    asset: end - start < LONGEST_ASSET_MODULE ? assetInText(text.slice(start, end)) : undefined,
    dependencies: dependenciesIn(jsonOf(list)),
    idBytes: id.length + list.length,
    verboseName: typeof verboseName === "string" ? verboseName : null,
  };
}

/** A list, or an object of the same items with `paths` beside them. An optional dependency that is absent is null. */
function dependenciesIn(list: unknown): MetroModule["dependencies"] {
  const { paths, ...items } = (list ?? {}) as Record<string, unknown>;
  return Object.values(items).flatMap((id) =>
    id === null ? [] : [{ id: String(id), isLazy: Object.hasOwn(Object(paths) as object, String(id)) }],
  );
}
