import { BytecodeText } from "../../binaries/hermes/bytecode-text";
import type { GeneratedText } from "../../sourcemap/generated-text";
import { mappingAt, originalOf } from "../../sourcemap/lookup";
import { sourceText } from "../../sourcemap/read";
import type { Place, SourceMap } from "../../sourcemap/types";
import { formatCount } from "../../util/wording";
import type { Likelihood } from "./engines";
import { beyondTheFile, type Evidence, isQuotedIn, type LocatedFrame } from "./evidence";

// What a stack has for a function whose name in the table is empty.
const ANONYMOUS = "anonymous";
// A minifier's names, and those that Hermes makes up for the inside of a generator.
const SAYS_NOTHING = /^.{0,2}$|^\?anon_|^global$/;

// The instructions that call, throw, or reach into an object.
const CAN_STOP = /^(Call|Construct|Throw|Iterator|DirectEval|InstanceOf|IsIn|CreateThis)|By(Id|Val|Index)|Private/;

/** The name of the instruction that starts at an address. Null inside one, and undefined if the body does not decode. */
function instructionAt(text: BytecodeText, address: number): string | null | undefined {
  const found = text.functionAt(address);
  if (!found) return null;
  let name: string | null = null;
  let at = 0;
  while (at < found.size) {
    const opcode = text.bytecode.opcodes[text.bytes[found.offset + at]];
    if (!opcode) return undefined;
    if (at === address - found.virtualOffset) name = opcode.name;
    at += opcode.length;
  }
  return at === found.size ? name : undefined;
}

/**
 * How often Hermes stops at an address. It maps each instruction that can throw, but Expo drops the mappings that
 * repeat the one before, so only the code can rule an address out.
 */
export function likelihoodAt(text: GeneratedText, map: SourceMap, place: Place): Likelihood | null {
  if (map.mappings.column[mappingAt(map, place)] === place.column) return "usual";
  const instruction = text instanceof BytecodeText ? instructionAt(text, place.column) : undefined;
  if (instruction === undefined) return null;
  if (instruction === null) return "never";
  return CAN_STOP.test(instruction) ? "usual" : "rare";
}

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
  const likelihood = likelihoodAt(text, map, place) ?? "usual";
  return {
    isBytecode: true,
    likelihood: () => likelihood,
    oddPlace: `No call, throw or property access is at address ${address}.`,
    name: compareNames(printed, found.name, likelihood),
    oddName: `The function at address ${address} is “${actual}”, not “${printed}”.`,
    mayBeRenamed() {
      // Hermes prints a `displayName`, which wrappers make from their component's: "withTheme(Button)".
      if (!printed) return false;
      if (printed.includes("(")) return true;
      const original = originalOf(map, place);
      return original !== null && isQuotedIn(sourceText(map.sources[original.source]) ?? "", printed);
    },
    functionName: SAYS_NOTHING.test(found.name) ? null : found.name,
  };
}

function compareNames(printed: string | null, inTable: string, likelihood: Likelihood): Evidence["name"] {
  // Those who have only an address write "anonymous" before it.
  if (!printed || (printed === ANONYMOUS && likelihood === "usual")) return "unknown";
  if (printed !== (inTable || ANONYMOUS)) return "other";
  return inTable ? "same" : "unknown";
}
