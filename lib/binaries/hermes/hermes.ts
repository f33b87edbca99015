import { NO_LINKS } from "../../formats/code";
import type { HermesDetails } from "../../report/types";
import { hermesFunctionOffsetsOf } from "../../sourcemap/metro-fields";
import type { SourceMap } from "../../sourcemap/types";
import type { Binary } from "../binary";
import { BytecodeText, type HermesBytecode, hermesStringText, readHermes } from "./bytecode";
import { layOutHermes } from "./layout";

const LISTED_STRINGS = 20;
const STRING_PREVIEW = 80;

export const hermes: Binary = {
  kind: "hermes",
  magic: "\xc6\x1f\xbc\x03\xc1\x03\x19\x1f",
  mapField: "x_hermes_function_offsets",
  read(bytes) {
    const bytecode = readHermes(bytes);
    return {
      text: new BytecodeText(bytes, bytecode),
      links: NO_LINKS,
      table: null,
      layOut: (map, gapReason) => layOutHermes(bytecode, map, gapReason),
      disowns: (map) => isMapOfOtherBytecode(map, bytecode),
      details: () => ({ hermes: detailsOf(bytes, bytecode) }),
    };
  },
};

/** Any addresses fit bytecode that is long enough, but its functions must start where the map says. */
function isMapOfOtherBytecode(map: SourceMap, { functions }: HermesBytecode): boolean {
  const offsets = hermesFunctionOffsetsOf(map, 0);
  if (!offsets) return false;
  return (
    offsets.length !== functions.length ||
    functions.some(({ virtualOffset }, index) => offsets[index] !== virtualOffset)
  );
}

function detailsOf(bytes: Uint8Array, { version, functions, bodies, strings }: HermesBytecode): HermesDetails {
  const largest = strings.toSorted((a, b) => b.bytes - a.bytes).slice(0, LISTED_STRINGS);
  return {
    version,
    functions: functions.length,
    distinctBodies: bodies.length,
    strings: strings.length,
    largestStrings: largest.map((each) => ({
      bytes: each.bytes,
      start: hermesStringText(bytes, each, STRING_PREVIEW),
    })),
  };
}
