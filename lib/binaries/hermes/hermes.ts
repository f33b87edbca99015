import { NO_LINKS } from "../../formats/code";
import { isNativeBundleName } from "../../report/react-native";
import { REASONS } from "../../report/reasons";
import type { HermesDetails } from "../../report/types";
import { hermesFunctionOffsetsOf } from "../../sourcemap/metro-fields";
import type { SourceMap } from "../../sourcemap/types";
import { HERMES_MAGIC } from "../../toolchains/metro/marks";
import type { Binary } from "../binary";
import { type HermesBytecode, type HermesString, hermesStringText, readHermes } from "./bytecode";
import { BytecodeText } from "./bytecode-text";
import { type HermesProgram, layOutHermes } from "./layout";
import { largestDataOf } from "./module-data";
import { type CompiledTable, readModuleTable } from "./module-table";
import { References } from "./references";

const LISTED_STRINGS = 20;
const STRING_PREVIEW = 80;

export const hermes: Binary = {
  kind: "hermes",
  magic: HERMES_MAGIC,
  mapField: "x_hermes_function_offsets",
  read(bytes) {
    const bytecode = readHermes(bytes);
    const table = readModuleTable(bytecode);
    // Decoded only for sizes: a stack needs no more than the table of functions.
    let references: References | undefined;
    const program = (): HermesProgram => ({ bytecode, table, references: (references ??= new References(bytecode)) });
    const ifWhole = (map: SourceMap | null): SourceMap | null => (map && isCompilersHalf(map, table) ? null : map);
    return {
      text: new BytecodeText(bytes, bytecode),
      links: NO_LINKS,
      table,
      layOut(map, gapReason) {
        const isUnusable = map !== null && isCompilersHalf(map, table);
        return isUnusable
          ? layOutHermes(program(), null, REASONS.unusableMap)
          : layOutHermes(program(), map, gapReason);
      },
      largestDataOf: (map, isWanted) => largestDataOf(program(), ifWhole(map), isWanted),
      disowns: (map) => isMapOfOtherBytecode(map, bytecode),
      details: () => ({ hermes: detailsOf(bytes, program()) }),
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

/** The compiler's own map leads to one source: the whole bundle that it was given. */
function isCompilersHalf({ sources }: SourceMap, table: CompiledTable | null): boolean {
  if (sources.length !== 1) return false;
  return table ? table.modules.length > 1 || table.hasRuntime : isNativeBundleName(sources[0].name ?? "");
}

/** Sorting their lengths alone, and then only the few strings that are long enough, is several times quicker. */
function largestOf(strings: readonly HermesString[]): HermesString[] {
  const lengths = new Uint32Array(strings.length);
  for (let id = 0; id < strings.length; id++) lengths[id] = strings[id].bytes;
  const shortest = lengths.sort().at(-LISTED_STRINGS) ?? 0;
  const long = strings.filter(({ bytes }) => bytes >= shortest);
  return long.sort((a, b) => b.bytes - a.bytes).slice(0, LISTED_STRINGS);
}

function detailsOf(bytes: Uint8Array, { bytecode, references }: HermesProgram): HermesDetails {
  const { version, functions, bodies, strings, damagedEntries } = bytecode;
  return {
    version,
    functions: functions.length,
    distinctBodies: bodies.length,
    strings: strings.length,
    ...(references.undecoded > 0 && { undecodedBodies: references.undecoded }),
    ...(damagedEntries > 0 && { damagedEntries }),
    largestStrings: largestOf(strings).map((each) => ({
      bytes: each.bytes,
      start: hermesStringText(bytes, each, STRING_PREVIEW),
    })),
  };
}
