import { openInput } from "../../node/read-input";
import { composeChain } from "../../sourcemap/compose";
import { SourceMapError } from "../../sourcemap/problems";
import { readSourceMap } from "../../sourcemap/read";
import type { LineRange } from "../../sourcemap/skim-mappings";
import type { SourceMap } from "../../sourcemap/types";
import { InputError } from "../../util/input-error";

async function readMap(location: string, lines?: LineRange): Promise<SourceMap> {
  try {
    return readSourceMap(await openInput(location), { lines });
  } catch (error) {
    throw error instanceof SourceMapError ? new InputError(`${location} cannot be read: ${error.message}.`) : error;
  }
}

/** A MAP argument, composed with its `--through` maps. */
export async function readMapChain(location: string, through: string[] = [], lines?: LineRange): Promise<SourceMap> {
  if (!through.length) return readMap(location, lines);
  return composeChain(await Promise.all([location, ...through].map((each) => readMap(each))));
}
