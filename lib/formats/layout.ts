import { search } from "../sourcemap/binary-search";

/**
 * Who owns a span. An even number is twice the index of a source whose mapping owns it; an odd one is a source that
 * owns it by the file's structure alone; a negative one stands for a reason.
 */
export type Owner = number;

export const mappedTo = (source: number): Owner => source * 2;
export const provenFor = (source: number): Owner => source * 2 + 1;
export const sourceOf = (owner: Owner): number => owner >> 1;
export const isMapped = (owner: Owner): boolean => owner >= 0 && !(owner & 1);

/** A file cut into consecutive spans, each with one owner. Sums are exact because nothing can be skipped. */
export class Layout {
  readonly ends: number[] = [];
  readonly owners: Owner[] = [];
  /** In a file with a table of modules, the source of each of them. */
  moduleSources: number[] = [];
  /** What is stored once for several sources, as strings are in bytecode. Its spans are split among them. */
  readonly sharedParts: { sources: number[]; bytes: number }[] = [];
  /** By source, the bytes that it has from such splits. */
  readonly sharedBytes: (number | undefined)[] = [];
  private readonly reasons: string[] = [];

  /** `sourceNames` starts with the map's sources; a format may add modules that the map lacks. */
  constructor(readonly sourceNames: (string | null)[] = []) {}

  get length(): number {
    return this.ends.length ? this.ends[this.ends.length - 1] : 0;
  }

  reason(text: string): Owner {
    const index = this.reasons.indexOf(text);
    return ~(index < 0 ? this.reasons.push(text) - 1 : index);
  }

  reasonOf(owner: Owner): string {
    return this.reasons[~owner];
  }

  /** Gives `owner` all that is still unowned before `end`. */
  claim(end: number, owner: Owner): void {
    const last = this.ends.length - 1;
    if (end <= this.length) return;
    if (last >= 0 && this.owners[last] === owner) this.ends[last] = end;
    else {
      this.ends.push(end);
      this.owners.push(owner);
    }
  }

  spanAt(offset: number): number {
    return search(0, this.ends.length, (span) => this.ends[span] <= offset);
  }

  forEach(visit: (start: number, end: number, owner: Owner) => void): void {
    this.ends.forEach((end, span) => visit(span ? this.ends[span - 1] : 0, end, this.owners[span]));
  }

  /** An empty layout in which this one's owners mean the same. */
  blank(): Layout {
    const layout = new Layout([...this.sourceNames]);
    layout.reasons.push(...this.reasons);
    return layout;
  }
}
