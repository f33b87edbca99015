import type { Node } from "estree";
import { endOf, functionCalledBy, startOf } from "../../formats/estree";
import { isMapped, type Layout, sourceOf } from "../../formats/layout";
import { type GeneratedText, LINE_BREAK } from "../../sourcemap/generated-text";
import { originalOf } from "../../sourcemap/lookup";
import { sourceText } from "../../sourcemap/read";
import type { SourceMap } from "../../sourcemap/types";
import { NONE } from "./unit";

/** In bytes. */
export interface Span {
  start: number;
  end: number;
  module: number;
}

/** The `load` of `export async function* load(`, or of `load = `: a mapping may be at the keywords or at the name. */
const DECLARED_NAME =
  /^(?:(?:export|default|async|function|class|const|let|var)\b[\s*]*)*([\p{ID_Start}$_][\p{ID_Continue}$]*)?/u;
const LONGEST_HEAD = 200;

/** Which module owns which code of one file. Positions are given in UTF-16 units, as the parser counts. */
export class Owners {
  private latest: { source: number; lines: string[] } | null = null;
  /** By source that was split into lines: null after the first time, and its lines after the second. */
  private readonly kept = new Map<number, string[] | null>();

  constructor(
    readonly text: GeneratedText,
    private readonly layout: Layout,
    private readonly map: SourceMap | null,
    /** By source of the layout. */
    private readonly modules: readonly number[],
  ) {}

  offsetOf(position: number): number {
    return this.text.offsetOfUnit(position);
  }

  /** The modules' spans between two positions, without a mapping that only runs on from the code before. */
  spansIn(from: number, to: number): Span[] {
    const { ends, owners } = this.layout;
    const [first, last] = [this.offsetOf(from), this.offsetOf(to)];
    const spans: Span[] = [];
    for (let span = this.layout.spanAt(first), start = first; start < last && span < ends.length; span++) {
      const end = Math.min(ends[span], last);
      const module = owners[span] < 0 ? NONE : this.modules[sourceOf(owners[span])];
      const runsOn = start === first && (ends[span - 1] ?? 0) < first && isMapped(owners[span]);
      if (module !== NONE && (!runsOn || this.firstMappingIn(start, end) !== NONE)) spans.push({ start, end, module });
      start = end;
    }
    return spans;
  }

  /** The spans of a node, with that of the module that it belongs to first. */
  spansOf(node: Node): Span[] {
    const spans = this.spansIn(startOf(node), endOf(node));
    // In `function (a) {}(b)` the function was inlined, and the statement is its caller's.
    const call = node.type === "UnaryExpression" ? node.argument : node;
    const argument = call.type === "CallExpression" && functionCalledBy(call) ? call.arguments[0] : undefined;
    const [caller] = argument ? this.spansIn(startOf(argument), endOf(argument)) : [];
    return caller ? [{ ...caller, end: spans[0].start, start: spans[0].start }, ...spans] : spans;
  }

  /** What the source calls the declaration whose name, in the shipped code, lies between two positions. */
  originalAt(from: number, to: number): { name?: string; line: number } | null {
    const offset = this.firstMappingIn(this.offsetOf(from), this.offsetOf(to));
    const place = offset !== NONE && this.map && originalOf(this.map, this.text.placeAt(offset));
    if (!place) return null;
    const head = this.linesOf(place.source)[place.line]?.slice(place.column, place.column + LONGEST_HEAD) ?? "";
    // The map's name is the one that the bundler gave it, which may have a number or a prefix added.
    const fallback = head.startsWith("export default") ? "default" : place.name;
    return { name: DECLARED_NAME.exec(head)?.[1] ?? fallback ?? undefined, line: place.line + 1 };
  }

  /** A module's declarations mostly lie together, so only a source that comes up again is worth its memory. */
  private linesOf(source: number): string[] {
    if (this.latest?.source === source) return this.latest.lines;
    const lines = this.kept.get(source) ?? (this.map && sourceText(this.map.sources[source]))?.split(LINE_BREAK) ?? [];
    this.kept.set(source, this.kept.has(source) ? lines : null);
    this.latest = { source, lines };
    return lines;
  }

  /** The offset of the first mapping to a source between two offsets, or NONE. */
  private firstMappingIn(start: number, end: number): number {
    if (!this.map) return NONE;
    const { mappings } = this.map;
    const { line, column } = this.text.placeAt(start);
    for (let index = mappings.firstFrom(line, column); index < mappings.count; index++) {
      const offset = this.text.offsetAt(mappings.line[index], mappings.column[index]);
      if (!(offset < end)) break;
      if (mappings.source[index] >= 0) return offset;
    }
    return NONE;
  }
}
