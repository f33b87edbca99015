import { BytecodeText } from "../../binaries/hermes/bytecode";
import { mappingAt, originalOf } from "../../sourcemap/lookup";
import { sourceText } from "../../sourcemap/read";
import type { Place, SourceMap } from "../../sourcemap/types";
import { formatCount } from "../../util/wording";
import { beyondTheFile, type Evidence, isQuotedIn, type LocatedFrame } from "./evidence";

// What a stack has for a function whose name in the table is empty.
const ANONYMOUS = "anonymous";
// A minifier's names, and those that Hermes makes up for the inside of a generator.
const SAYS_NOTHING = /^.{0,2}$|^\?anon_|^global$/;

/** Hermes maps every instruction that can throw or call, so a frame's address has a mapping of its own. */
export const startsMapping = (map: SourceMap, place: Place): boolean =>
  map.mappings.column[mappingAt(map, place)] === place.column;

/** What the function table of bytecode says of a frame. Null for a file of another kind. */
export function examineBytecode({ frame, opened, map, place }: LocatedFrame): Evidence | null {
  const { text } = opened.generated;
  if (!(text instanceof BytecodeText) || frame.place?.hasNoColumn) return null;
  const { path } = opened.entry;
  const address = formatCount(place.column);
  if (place.line > 0) return beyondTheFile(`${path} is bytecode, which has no line ${place.line + 1}.`);
  const found = text.functionAt(place.column);
  if (!found) return beyondTheFile(`The code of ${path} ends before address ${address}.`);

  const printed = frame.functionName;
  const actual = found.name || ANONYMOUS;
  const isMapped = startsMapping(map, place);
  let name: Evidence["name"] = "unknown";
  // Those who have only an address write "anonymous" before it.
  if (printed === ANONYMOUS && isMapped) name = "unknown";
  else if (printed && printed !== actual) name = "other";
  else if (printed && found.name) name = "same";
  return {
    likelihood: () => (isMapped ? "usual" : "rare"),
    oddPlace: `No call, throw or property access is at address ${address}.`,
    name,
    oddName: `The function at address ${address} is ${actual}, not ${printed}.`,
    mayBeRenamed() {
      // Hermes prints a `displayName`, which wrappers make from their component's: "withTheme(Button)".
      const source = map.sources[originalOf(map, place)?.source ?? -1];
      return Boolean(printed && (printed.includes("(") || (source && isQuotedIn(sourceText(source) ?? "", printed))));
    },
    functionName: SAYS_NOTHING.test(found.name) ? null : found.name,
  };
}
