import { decodeScopes, type GeneratedRange, type OriginalScope, type Scopes } from "./decode-scopes";
import { extensionField } from "./extensions";
import { comparePlaces } from "./lookup";
import type { MapPart, Place, Source, SourceMap } from "./types";

const decoded = new WeakMap<MapPart, Scopes>();

/** A part's scopes, decoded on first use. Positions and source indexes are the part's own. */
export function scopesOf(part: MapPart): Scopes {
  let scopes = decoded.get(part);
  if (!scopes) {
    const field = extensionField(part, "scopes");
    scopes =
      typeof field === "string"
        ? decodeScopes(field, part.names)
        : { originals: [], ranges: [], fault: field === undefined ? null : "must be a string" };
    decoded.set(part, scopes);
  }
  return scopes;
}

export const scopeTreeOf = (source: Source): OriginalScope | null =>
  scopesOf(source.part).originals[source.indexInPart] ?? null;

/** The nodes around a place, outermost first. */
function enclosing<Node extends { start: Place; end: Place; children: Node[] }>(roots: Node[], place: Place): Node[] {
  const chain: Node[] = [];
  const holds = ({ start, end }: Node): boolean => comparePlaces(start, place) <= 0 && comparePlaces(place, end) < 0;
  for (let node = roots.find(holds); node; node = node.children.find(holds)) chain.push(node);
  return chain;
}

export function scopeNameAt(source: Source, place: Place): string | null {
  const tree = scopeTreeOf(source);
  const frame = tree && enclosing([tree], place).findLast((scope) => scope.isStackFrame);
  return frame ? (frame.name ?? "<anonymous>") : null;
}

/** The calls that were inlined around a generated position, innermost first, up to the real function that holds it. */
export function inlinedCallsAt(map: SourceMap, place: Place): (Place & { source: number })[] {
  const part = map.parts.findLast(({ offset }) => comparePlaces(offset, place) <= 0);
  if (!part) return [];
  const line = place.line - part.offset.line;
  const chain: GeneratedRange[] = enclosing(scopesOf(part).ranges, {
    line,
    column: place.column - (line ? 0 : part.offset.column),
  });
  return chain
    .slice(chain.findLastIndex((range) => range.isStackFrame) + 1)
    .reverse()
    .flatMap(({ callSite }) =>
      callSite && callSite.source < part.sourceCount
        ? [{ ...callSite, source: part.firstSource + callSite.source }]
        : [],
    );
}
