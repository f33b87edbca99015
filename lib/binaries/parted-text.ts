import { search } from "../sourcemap/binary-search";
import { GeneratedText, type Heading } from "../sourcemap/generated-text";

/** A binary file made of named parts, such as sections and functions. No mapping reaches from one into the next. */
export class PartedText extends GeneratedText {
  private listed: readonly Heading[] | undefined;

  /** `parts` are in the order of their offsets. Where they cost time to name, give a function: sizes need none. */
  constructor(
    bytes: Uint8Array,
    private readonly parts: readonly Heading[] | (() => Heading[]),
  ) {
    super(bytes, "binary");
  }

  private get headings(): readonly Heading[] {
    return (this.listed ??= typeof this.parts === "function" ? this.parts() : this.parts);
  }

  override distance(_line: number, from: number, to: number): number {
    return to - from;
  }

  override limitOf(_line: number, offset: number): number {
    return this.headings[this.firstFrom(offset + 1)]?.offset ?? this.bytes.length;
  }

  override headingsIn(start: number, end: number): Heading[] {
    return this.headings.slice(this.firstFrom(start), this.firstFrom(end));
  }

  private firstFrom(offset: number): number {
    return search(0, this.headings.length, (index) => this.headings[index].offset < offset);
  }
}
