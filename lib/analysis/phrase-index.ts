import { getOrCreate, maxBy } from "../util/collections";

/** Each tool writes escapes in its own way, so they only part words. */
export const ESCAPE = /\\(u[0-9a-f]{4}|u\{\w+\}|x[0-9a-f]{2}|.)/gi;
const WORD = /[A-Za-z0-9]+/g;
/** A sample may end inside a word, which is then known by this much of its start. */
const START_LENGTH = 4;

/** Narrows down which of some texts can hold a phrase, by the words that each has. It may name too many. */
export class PhraseIndex<Id> {
  private readonly byWord = new Map<string, Id[]>();
  private readonly all: Id[];

  constructor(ids: readonly Id[], textOf: (id: Id) => string) {
    this.all = [...ids];
    for (const id of ids) {
      for (const [word] of textOf(id).replace(ESCAPE, "\n").matchAll(WORD)) {
        this.note(word, id);
        this.note(word.slice(0, START_LENGTH), id);
      }
    }
  }

  /** A phrase is words with a space between each. */
  candidatesFor(phrase: string): readonly Id[] {
    const whole = phrase.split(" ");
    const last = whole.pop() ?? "";
    const keys = last.length < START_LENGTH ? whole : [...whole, last.slice(0, START_LENGTH)];
    const lists = keys.map((key) => this.byWord.get(key) ?? []);
    return maxBy(lists, (list) => -list.length) ?? this.all;
  }

  private note(word: string, id: Id): void {
    const ids = getOrCreate(this.byWord, word, (): Id[] => []);
    if (ids.at(-1) !== id) ids.push(id);
  }
}
