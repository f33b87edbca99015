import type { OpenedFile } from "../analysis/build-reader";
import { layOut } from "../analysis/lay-out";
import type { ModuleNamer } from "../analysis/module-names";
import type { Layout } from "../formats/layout";
import { search } from "../sourcemap/binary-search";
import type { GeneratedText } from "../sourcemap/generated-text";
import type { SourceMap } from "../sourcemap/types";
import { Formatter } from "./formatter";

/** Mappings in the order of the bytes that they own. */
export interface MappingSpans {
  /** The index of each in the map. */
  mapping: Uint32Array;
  start: Uint32Array;
  end: Uint32Array;
}

/** An opened file, with the indexes that the inspector builds on first use. */
export class InspectedFile {
  readonly text: GeneratedText;
  /** Also a map of other code, since seeing it is how one learns why it does not fit. */
  readonly map: SourceMap | null;
  readonly formatter: Formatter;
  private builtLayout: Layout | undefined;
  private builtSpans: MappingSpans | undefined;

  constructor(
    readonly opened: OpenedFile,
    private readonly namer: ModuleNamer,
  ) {
    this.text = opened.generated.text;
    this.formatter = new Formatter(this.text);
    this.map = opened.loaded?.map ?? null;
  }

  get layout(): Layout {
    return (this.builtLayout ??= layOut(this.opened.generated, this.opened.loaded));
  }

  get spans(): MappingSpans {
    return (this.builtSpans ??= this.findSpans());
  }

  pathOf(name: string | null | undefined): string {
    return name ? this.namer.pathOf(name) : "(no name)";
  }

  /** The first span that ends after an offset. */
  spanFrom(offset: number): number {
    const { end } = this.spans;
    return search(0, end.length, (span) => end[span] <= offset);
  }

  private findSpans(): MappingSpans {
    const { text } = this;
    const count = this.map?.mappings.count ?? 0;
    const spans = { mapping: new Uint32Array(count), start: new Uint32Array(count), end: new Uint32Array(count) };
    const commentStart = this.opened.generated.links.comments[0]?.start ?? Infinity;
    const dataSpans = this.opened.entry.dataSpans ?? [];
    let found = 0;
    for (let index = 0; this.map && index < count; index++) {
      const { line, column, source } = this.map.mappings;
      if (source[index] < 0 || line[index] < 0 || line[index] >= text.lineCount) continue;
      const start = text.offsetAt(line[index], column[index]);
      const length =
        index + 1 < count && line[index + 1] === line[index]
          ? text.distance(line[index], column[index], column[index + 1])
          : Infinity;
      const end = Math.min(
        start + length,
        text.limitOf(line[index], start),
        start < commentStart ? commentStart : Infinity,
        dataSpans[search(0, dataSpans.length, (span) => dataSpans[span].end <= start)]?.start ?? Infinity,
      );
      // Functions that share one body all point at it, and the first speaks for them.
      if (end <= start || (found && start < spans.end[found - 1])) continue;
      spans.mapping[found] = index;
      spans.start[found] = start;
      spans.end[found++] = end;
    }
    return {
      mapping: spans.mapping.subarray(0, found),
      start: spans.start.subarray(0, found),
      end: spans.end.subarray(0, found),
    };
  }
}
