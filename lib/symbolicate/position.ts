import { hasText } from "../inspect/original-source";
import { functionMapNameAt } from "../sourcemap/function-map";
import type { OriginalPlace } from "../sourcemap/lookup";
import { sourceText } from "../sourcemap/read";
import { scopeNameAt } from "../sourcemap/scopes";
import type { Place, Source, SourceMap } from "../sourcemap/types";
import type { NamedFunction } from "./parse-functions";

/** An original position as it is printed: lines from 1, columns from 0. */
export interface Position {
  source: string | null;
  line: number;
  column: number;
  name: string | null;
  functionName: string | null;
}

// Parsing takes about a second per 3 MB, and larger sources are themselves bundles.
const LARGEST_PARSED_BYTES = 2e6;
const QUICKLY_PARSED_LENGTH = 50_000;
const asked = new WeakSet<Source>();
const parsed = new WeakMap<Source, NamedFunction[] | null>();

/** The original name of the function around a place: from scopes, from a function map, or else from the source. */
export async function functionNameAt(source: Source, place: Place): Promise<string | null> {
  const declared = scopeNameAt(source, place) ?? functionMapNameAt(source, place);
  if (declared !== null || !hasText(source) || (source.content?.length ?? 0) > LARGEST_PARSED_BYTES) return declared;
  const { functionAt, parseFunctions } = await import("./parse-functions");
  const { functionNear } = await import("./function-near");
  const [path] = (source.name ?? "").split("?");
  if (!parsed.has(source)) {
    const text = sourceText(source) ?? "";
    // One lookup needs no more than its own declaration. A second suggests that more will follow.
    const isFirstQuestion = !asked.has(source);
    asked.add(source);
    const near = isFirstQuestion && text.length > QUICKLY_PARSED_LENGTH && (await functionNear(path, text, place));
    if (near) return near;
    parsed.set(source, parseFunctions(path, text));
  }
  const functions = parsed.get(source);
  return functions ? functionAt(functions, place) : functionNear(path, sourceText(source) ?? "", place);
}

export async function positionOf(map: SourceMap, original: OriginalPlace): Promise<Position> {
  const source = map.sources[original.source];
  return {
    source: source.name,
    line: original.line + 1,
    column: original.column,
    name: original.name,
    functionName: await functionNameAt(source, original),
  };
}
