// Formatting only breaks lines and indents them. No character moves within its row, so every position stays true.
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COMMA,
  eachPunctuation,
  OPEN_BRACE,
  SEMICOLON,
} from "../formats/js-punctuation";
import { search } from "../sourcemap/binary-search";
import type { GeneratedText } from "../sourcemap/generated-text";

/** A row that starts before a byte. */
export interface RowBreak {
  offset: number;
  /** How many braces are open there. */
  depth: number;
}

/** An open bracket, as a list that shares its tail, so that a checkpoint copies nothing. */
interface Bracket {
  byte: number;
  offset: number;
  depth: number;
  outer: Bracket | null;
}

const CHECKPOINT_BYTES = 64_000;
// Braces around no more than this stay in their row, as in `{a:1}` or `{return a}`.
const SHORT_BLOCK_BYTES = 32;
// After a closing brace, a word starts the next statement or method, unless it is one of these.
const STARTS_NEXT = /^(?!(?:else|catch|finally|while|from|of|in|instanceof)\b)[\w$#]/;
const AFTER_RULE = /^[^}]/;

/** Breaks one file's minified code into rows, reading it no further than it is asked to. */
export class Formatter {
  /** Places between statements, from which reading can go on. */
  private readonly checkpoints: { offset: number; open: Bracket | null }[];

  constructor(private readonly text: GeneratedText) {
    this.checkpoints = [{ offset: text.lineStarts[0], open: null }];
  }

  /** In order. The first is at `start`, and gives the depth there. */
  breaksIn(start: number, end: number): RowBreak[] {
    const { text, checkpoints } = this;
    const isScript = text.language === "js";
    const from =
      checkpoints[Math.max(0, search(0, checkpoints.length, (each) => checkpoints[each].offset <= start) - 1)];
    let { open } = from;
    let startDepth = open?.depth ?? 0;
    const breaks: RowBreak[] = [];
    const breakAt = (offset: number): void => {
      if (offset <= start) return;
      if (breaks.at(-1)?.offset === offset) breaks.pop();
      breaks.push({ offset, depth: open?.depth ?? 0 });
    };

    const visit = (byte: number, at: number, isInTemplate: boolean): void => {
      if (byte === SEMICOLON || byte === COMMA) {
        // Not in `for(;;)`, among arguments, or in a style's list of selectors.
        if ((!open || open.byte === OPEN_BRACE) && (isScript || byte === SEMICOLON)) breakAt(at + 1);
        if (!isInTemplate && at > checkpoints[checkpoints.length - 1].offset + CHECKPOINT_BYTES)
          checkpoints.push({ offset: at + 1, open });
      } else if (byte === CLOSE_BRACE) {
        const opened = open?.offset ?? -Infinity;
        open = open?.outer ?? null;
        if (at - opened > SHORT_BLOCK_BYTES) breakAt(at);
        else while ((breaks.at(-1)?.offset ?? -1) > opened) breaks.pop();
        if (at >= start && (isScript ? STARTS_NEXT : AFTER_RULE).test(text.slice(at + 1, at + 12))) breakAt(at + 1);
      } else if (byte === CLOSE_PAREN || byte === CLOSE_BRACKET) {
        open = open?.outer ?? null;
      } else {
        open = { byte, offset: at, depth: (open?.depth ?? 0) + Number(byte === OPEN_BRACE), outer: open };
        if (byte === OPEN_BRACE) breakAt(at + 1);
      }
      if (at < start || (at === start && byte === CLOSE_BRACE)) startDepth = open?.depth ?? 0;
    };
    // Whether a block is short is known only where it ends.
    eachPunctuation(text.bytes, from.offset, Math.min(text.bytes.length, end + SHORT_BLOCK_BYTES), visit, !isScript);
    return [{ offset: start, depth: startDepth }, ...breaks.filter(({ offset }) => offset < end)];
  }
}
