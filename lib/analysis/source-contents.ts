import { dataImportsOf, isDataFile } from "../formats/data-imports";
import type { GeneratedText } from "../sourcemap/generated-text";
import { sourceText } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import { getOrCreate, maxBy, unique } from "../util/collections";
import { ESCAPE, PhraseIndex } from "./phrase-index";

/** A sample of generated text that minifying leaves as it was. */
export interface Words {
  words: string[];
  /** The length of the text that they were taken from. */
  bytes: number;
}

const SAMPLES = 16;
const SAMPLE_BYTES = 120;
// Whole phrases, which tell more than single words, but no escapes, which each tool writes in its own way.
const PHRASE = /(?<![\w$])[A-Za-z][A-Za-z0-9]{3,23}(?: [A-Za-z0-9]{1,12}){0,2}/g;
const SYNTAX = /^(null|true|false|void|const|JSON|parse|exports|module|function|return|typeof|this|else|throw|case)\b/;
const SHARE_FOUND = 0.75;
// Escaping can make text longer than its source, as when "é" becomes "\u00e9".
const MOST_GROWTH = 4;
/** An index of a text takes about as long to make as this many samples take to look for without one. */
const SEARCHES_BEFORE_INDEXING = 20;
const SHORTEST_INDEXED = 10_000;

export function wordsOf(text: GeneratedText, { start, end }: { start: number; end: number }): Words {
  const words: string[] = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const from = start + Math.floor(((end - start) * sample) / SAMPLES);
    const piece = text.slice(from, Math.min(from + SAMPLE_BYTES, end)).replace(ESCAPE, "\n");
    // A match at the very start may be the rest of an escape.
    const phrases = [...piece.matchAll(PHRASE)].filter((match) => match.index > 0 && !SYNTAX.test(match[0]));
    const phrase = maxBy(phrases, (match) => match[0].length);
    if (phrase) words.push(phrase[0]);
  }
  return { words: unique(words), bytes: end - start };
}

/** How often some sources were searched, and their index once that is worth having. */
interface Searches {
  count: number;
  index?: PhraseIndex<number>;
}

/** What a map's `sourcesContent` says about who can have produced some text. */
export class SourceContents {
  private readonly texts = new Map<number, string>();
  private readonly importers = new Map<number, boolean>();
  private readonly searches = new Map<number, Searches>();
  private readonly searchesOfUnmapped: Searches = { count: 0 };
  private unmapped: number[] | undefined;

  constructor(private readonly map: SourceMap) {}

  nameOf(source: number): string {
    return this.map.sources[source]?.name ?? "";
  }

  /** Null if the map leaves the text out. */
  lengthOf(source: number): number | null {
    const length = this.map.sources[source]?.content?.length ?? 0;
    return length > '""'.length ? length : null;
  }

  /** Text with no words, such as a table of numbers, is taken to be from any source that is long enough. */
  holds(source: number, { words, bytes }: Words): boolean {
    const length = this.lengthOf(source) ?? 0;
    if (!words.length) return length >= bytes;
    if (length * MOST_GROWTH < bytes) return false;
    const text = this.textOf(source);
    const searches = text.length < SHORTEST_INDEXED ? null : getOrCreate(this.searches, source, () => ({ count: 0 }));
    const index = searches && this.indexFor(searches, [source]);
    const possible = index ? words.filter((word) => index.candidatesFor(word).length) : words;
    const needed = words.length * SHARE_FOUND;
    return possible.length >= needed && possible.filter((word) => text.includes(word)).length >= needed;
  }

  importsData(source: number): boolean {
    return getOrCreate(this.importers, source, () => dataImportsOf(this.textOf(source)).length > 0);
  }

  /** The one data file that the map lists with such text, but has no mapping for. */
  unmappedSourceWith(sample: Words): number | undefined {
    if (!sample.words.length) return undefined;
    const found = new Set<number>();
    for (const source of this.unmappedCandidatesFor(sample.words)) {
      if (this.holds(source, sample)) found.add(source);
      if (found.size > 1) return undefined;
    }
    return [...found][0];
  }

  private *unmappedCandidatesFor(words: readonly string[]): Generator<number> {
    const sources = (this.unmapped ??= unmappedDataSources(this.map));
    const index = this.indexFor(this.searchesOfUnmapped, sources);
    if (!index) return yield* sources;
    // A source may lack only so many of the words, so it has one of any more than that. The rarest are quickest to try.
    const mostLacking = Math.floor(words.length * (1 - SHARE_FOUND));
    const lists = words.map((word) => index.candidatesFor(word)).sort((a, b) => a.length - b.length);
    for (const list of lists.slice(0, mostLacking + 1)) yield* list;
  }

  private indexFor(searches: Searches, sources: readonly number[]): PhraseIndex<number> | undefined {
    if (++searches.count > SEARCHES_BEFORE_INDEXING)
      searches.index ??= new PhraseIndex(sources, (source) => this.textOf(source));
    return searches.index;
  }

  private textOf(source: number): string {
    return getOrCreate(this.texts, source, () => (source < 0 ? "" : (sourceText(this.map.sources[source]) ?? "")));
  }
}

export function unmappedDataSources({ sources, mappings }: SourceMap): number[] {
  const data = sources.flatMap(({ name }, index) => (name && isDataFile(name) ? index : []));
  if (!data.length) return [];
  const isMapped = new Uint8Array(sources.length);
  for (let index = 0; index < mappings.count; index++)
    if (mappings.source[index] >= 0) isMapped[mappings.source[index]] = 1;
  return data.filter((source) => !isMapped[source]);
}
