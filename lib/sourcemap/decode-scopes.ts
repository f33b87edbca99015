import type { Place } from "./types";
import { decodeUnsigned, toSigned } from "./vlq";

export interface OriginalScope {
  start: Place;
  end: Place;
  name: string | null;
  kind: string | null;
  isStackFrame: boolean;
  variables: string[];
  children: OriginalScope[];
}

/** From `from` on, the expression that holds a variable's value; null where it is not available. */
export interface Binding {
  from: Place;
  expression: string | null;
}

export interface GeneratedRange {
  start: Place;
  end: Place;
  definition: OriginalScope | null;
  isStackFrame: boolean;
  isHidden: boolean;
  /** One list for each variable of the definition. */
  bindings: Binding[][];
  callSite: (Place & { source: number }) | null;
  children: GeneratedRange[];
}

export interface Scopes {
  /** One tree per source. */
  originals: (OriginalScope | null)[];
  ranges: GeneratedRange[];
  /** Why the decoding stopped early, if it did. */
  fault: string | null;
}

export const SCOPE_FLAGS = { name: 1, kind: 2, stackFrame: 4 } as const;
export const RANGE_FLAGS = { line: 1, definition: 2, stackFrame: 4, hidden: 8 } as const;
const ORIGIN: Place = { line: 0, column: 0 };
const DEEPEST = 1000;

class ScopesFault extends Error {}

/** Lines are steps, and columns are steps only within a line. */
const advance = (from: Place, lines: number, column: number): Place => ({
  line: from.line + lines,
  column: lines ? column : from.column + column,
});

class ScopesDecoder {
  readonly scopes: Scopes = { originals: [], ranges: [], fault: null };
  private readonly definitions: OriginalScope[] = [];
  private readonly openScopes: OriginalScope[] = [];
  private readonly openRanges: GeneratedRange[] = [];
  private readonly last = { original: ORIGIN, generated: ORIGIN, name: 0, kind: 0, variable: 0, definition: 0 };
  private values: number[] = [];

  constructor(private readonly names: readonly string[]) {}

  read(item: string): void {
    const tag = item[0] ?? "A";
    if (!"ABCDEFGHI".includes(tag)) return;
    this.values = (decodeUnsigned(item.slice(1)) ?? this.fail("is not base64 VLQ")).reverse();
    if (tag === "A") this.scopes.originals.push(null);
    else if (tag === "B") this.startScope();
    else if (tag === "C") this.close(this.openScopes).end = this.nextOriginal();
    else if (tag === "D")
      while (this.values.length) this.top(this.openScopes).variables.push(this.nextName("variable"));
    else if (tag === "E") this.startRange();
    else if (tag === "F") this.close(this.openRanges).end = this.nextGenerated(this.values.length > 1);
    else this.describeRange(tag, this.top(this.openRanges));
  }

  finish(): void {
    if (this.openScopes.length || this.openRanges.length) this.fail("leaves a scope open");
  }

  private startScope(): void {
    if (!this.openScopes.length) this.last.original = ORIGIN;
    const flags = this.next();
    const start = this.nextOriginal();
    const name = flags & SCOPE_FLAGS.name ? this.nextName("name") : null;
    const kind = flags & SCOPE_FLAGS.kind ? this.nextName("kind") : null;
    const scope: OriginalScope = {
      start,
      end: start,
      name,
      kind,
      isStackFrame: Boolean(flags & SCOPE_FLAGS.stackFrame),
      variables: [],
      children: [],
    };
    (this.openScopes.at(-1)?.children ?? this.scopes.originals).push(scope);
    this.definitions.push(scope);
    if (this.openScopes.push(scope) > DEEPEST) this.fail("nests too deeply");
  }

  private startRange(): void {
    const flags = this.next();
    const start = this.nextGenerated(Boolean(flags & RANGE_FLAGS.line));
    const range: GeneratedRange = {
      start,
      end: start,
      definition:
        flags & RANGE_FLAGS.definition
          ? (this.definitions[(this.last.definition += toSigned(this.next()))] ?? this.fail("names no scope"))
          : null,
      isStackFrame: Boolean(flags & RANGE_FLAGS.stackFrame),
      isHidden: Boolean(flags & RANGE_FLAGS.hidden),
      bindings: [],
      callSite: null,
      children: [],
    };
    (this.openRanges.at(-1)?.children ?? this.scopes.ranges).push(range);
    if (this.openRanges.push(range) > DEEPEST) this.fail("nests too deeply");
  }

  private describeRange(tag: string, range: GeneratedRange): void {
    if (tag === "I") range.callSite = { source: this.next(), line: this.next(), column: this.next() };
    else if (tag === "G")
      while (this.values.length) range.bindings.push([{ from: range.start, expression: this.nextExpression() }]);
    else {
      const bindings = range.bindings[this.next()] ?? this.fail("names no variable");
      for (let from = range.start; this.values.length;) {
        from = advance(from, this.next(), this.next());
        bindings.push({ from, expression: this.nextExpression() });
      }
    }
  }

  private next(): number {
    return this.values.pop() ?? this.fail("lacks a value");
  }

  private nextOriginal(): Place {
    return (this.last.original = advance(this.last.original, this.next(), this.next()));
  }

  private nextGenerated(hasLine: boolean): Place {
    return (this.last.generated = advance(this.last.generated, hasLine ? this.next() : 0, this.next()));
  }

  private nextName(counter: "name" | "kind" | "variable"): string {
    return this.names[(this.last[counter] += toSigned(this.next()))] ?? this.fail("names no name");
  }

  private nextExpression(): string | null {
    const position = this.next();
    return position ? (this.names[position - 1] ?? this.fail("names no name")) : null;
  }

  private top<T>(stack: T[]): T {
    return stack.at(-1) ?? this.fail("stands outside any scope");
  }

  private close<T>(stack: T[]): T {
    return stack.pop() ?? this.fail("ends a scope that is not open");
  }

  private fail(fault: string): never {
    throw new ScopesFault(fault);
  }
}

/** Decodes the `scopes` proposal's single string. What precedes a fault is kept. */
export function decodeScopes(encoded: string, names: readonly string[]): Scopes {
  const decoder = new ScopesDecoder(names);
  let count = 0;
  try {
    for (const item of encoded ? encoded.split(",") : []) {
      count++;
      decoder.read(item);
    }
    decoder.finish();
  } catch (error) {
    if (!(error instanceof ScopesFault)) throw error;
    decoder.scopes.fault = `item ${count} ${error.message}`;
  }
  return decoder.scopes;
}
